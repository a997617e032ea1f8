using BciPortal.Signals;
using CsCheck;
using static BciPortal.Decoding.Tests.Examples;

namespace BciPortal.Decoding.Tests;

public sealed class SignalChainTests
{
    [Theory]
    [InlineData("classic")]
    [InlineData("auto")]
    [InlineData("bandpower")]
    [InlineData("apnn")]
    [InlineData("readiness")]
    public void TheSizeOfTheBlocksChangesNothing(string recipe)
    {
        var recording = Simulated(3, rateHz: 250, trialsPerClass: 1).WithDead(channel: 6, fromSeconds: 7);
        var expected = SignalChain.Decode(Trained(recipe), recording);

        Seeded.Check(Gen.Int[1, 20].Array[1, 5], 5, sizes =>
        {
            SignalChain chain = new(Trained(recipe), recording.Channels, recording.SampleRateHz);
            var (probabilities, at, block) = (new float[2], 0, 0);
            for (var index = 0; index < expected.Count; index++)
            {
                for (int count; (count = Math.Min(sizes[block++ % sizes.Length], (int)expected.EndOf(index) - at)) > 0; at += count)
                {
                    chain.Push(recording.Samples.Span.Slice(at * recording.Channels.Count, count * recording.Channels.Count));
                }

                Assert.Equal(expected.States[index], chain.Step(probabilities));
                Assert.Equal(expected[index], probabilities);
            }
        });
    }

    [Theory]
    [MemberData(nameof(Recipes), MemberType = typeof(Examples))]
    public void AStepAllocatesNothing(string recipe)
    {
        var recording = Simulated(3, trialsPerClass: 2);
        SignalChain chain = new(Trained(recipe), recording.Channels, recording.SampleRateHz);
        var (probabilities, length) = (new float[2], 8 * recording.Channels.Count);
        var allocated = new long[4];

        for (var step = 0; step < 512; step++)
        {
            var before = GC.GetAllocatedBytesForCurrentThread();
            chain.Push(recording.Samples.Span.Slice(step * length, length));
            chain.Step(probabilities);
            allocated[step / 128] += GC.GetAllocatedBytesForCurrentThread() - before;
        }

        // The first steps run static constructors, and the runtime may allocate once when it recompiles a hot method.
        Assert.Equal(0, allocated.Min());
    }

    [Theory]
    [InlineData("classic", 100)]
    [InlineData("classic", 250)]
    [InlineData("classic", 2048)]
    [InlineData("auto", 100)]
    [InlineData("auto", 300.5)]
    [InlineData("auto", 2048)]
    public void ADecoderTrainedAtOneRateRunsAtAnother(string recipe, double rateHz) =>
        Assert.InRange(Evaluation.Of(Trained(recipe), [Simulated(3, rateHz, trialsPerClass: 5)], adapt: false).Accuracy, 0.8, 1);

    [Theory]
    [MemberData(nameof(Recipes), MemberType = typeof(Examples))]
    public void CuttingAFileAfterATrialsWindowChangesNoPredictionUpToIt(string recipe)
    {
        var recording = Simulated(3, trialsPerClass: 4, person: new() { Skill = 0 });
        var whole = Evaluation.Of(Trained(recipe), [recording]).Predictions;
        var cut = recording.CutAt(whole[4].Onset + 3.5);

        Assert.Equal(whole.Take(5), Evaluation.Of(Trained(recipe), [cut]).Predictions);
        var early = SignalChain.Decode(Trained(recipe), cut).Probabilities;
        Assert.Equal(SignalChain.Decode(Trained(recipe), recording).Probabilities[..early.Length], early);
    }

    [Fact]
    public void SwappingTheLabelsChangesNoPrediction()
    {
        var recording = Simulated(3);
        var swapped = recording with { Events = [.. recording.Events.Select(cue => cue with { Label = cue.Label == Intent.Left ? Intent.Right : Intent.Left })] };

        var (before, after) = (Evaluation.Of(Trained("auto"), [recording]), Evaluation.Of(Trained("auto"), [swapped]));

        Assert.Equal(before.Predictions.Select(trial => trial.Predicted), after.Predictions.Select(trial => trial.Predicted));
        Assert.Equal(1 - before.Accuracy, after.Accuracy, 1e-9);
    }

    [Theory]
    [InlineData("classic")]
    [InlineData("auto")]
    public void AGapRefillsTheWindowAndVoidsItsTrial(string recipe)
    {
        var recording = Simulated(3, trialsPerClass: 2) with { Gaps = [(12 * 128) + 3] };

        var states = SignalChain.Decode(Trained(recipe), recording).States;

        Assert.Equal([.. Enumerable.Range(0, 15), .. Enumerable.Range(12 * 16, 16)], states.Index().Where(step => step.Item == StepState.Filling).Select(step => step.Index));
        Assert.Equal([3, 19, 27], Evaluation.Of(Trained(recipe), [recording]).Predictions.Select(trial => trial.Onset));
    }

    [Theory]
    [MemberData(nameof(Recipes), MemberType = typeof(Examples))]
    public void AWildStretchOfSignalGivesProbabilitiesAndIsForgotten(string recipe)
    {
        float[] wild = [float.NaN, float.PositiveInfinity, float.MaxValue, -1e30f, 0];
        var recording = Simulated(3).With((index, sample) =>
        {
            for (var channel = 0; channel < sample.Length && index is >= 128 * 8 and < 128 * 13; channel++)
            {
                sample[channel] = wild[index / 128 % wild.Length] * (index % 3 == channel % 3 ? 1 : -1);
            }
        });

        Assert.All(SignalChain.Decode(Trained(recipe), recording).Probabilities.Chunk(2), step => Assert.Equal(1, step.Sum(), 1e-5));
        Assert.InRange(Evaluation.Of(Trained(recipe), [recording]).Predictions.TakeLast(10).Count(trial => trial.Truth == trial.Predicted), 8, 10);
    }
}
