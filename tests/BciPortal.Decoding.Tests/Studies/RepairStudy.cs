using BciPortal.Signals;
using static BciPortal.Decoding.Tests.Examples;

namespace BciPortal.Decoding.Tests;

/// <summary>What a dead sensor and the holds for artefacts cost a decoder.</summary>
public sealed class RepairStudy
{
    [Fact]
    public void ARefitKeepsItsOptionsAndNeverReadsTheRebuiltSensor()
    {
        var runs = Subject(7);
        var decoder = Train(runs[..2], LeftRight with { Window = new(0.5, 4) });

        var refit = Trainer.Refit(Decoder.FromJson(decoder.ToJson(), "stored"), runs[..2], ["C3"], Cancellation);

        Assert.Equal(["C3"], refit.Rebuilt);
        Assert.Equal((decoder.Recipe, decoder.Document.Window), (refit.Recipe, refit.Document.Window));
        Assert.Equal(decoder.Document.Starter!.Weights, refit.Document.Starter!.Weights);
        var dead = runs[2].WithDead(Montage.HomeCap.ToList().IndexOf("C3"));
        Assert.Equal(SignalChain.Decode(refit, runs[2]).Probabilities, SignalChain.Decode(refit, dead).Probabilities);
        Assert.InRange(Evaluation.Of(refit, [dead]).Accuracy, 0.8, 1);
    }

    [Fact]
    public void ASensorThatDiesDuringARunCostsLittle()
    {
        var runs = Subject(7);

        Assert.InRange(Evaluation.Of(Train(runs[..2], LeftRight), [runs[2].WithDead(Montage.HomeCap.ToList().IndexOf("C4"), fromSeconds: 50)]).Accuracy, 0.8, 1);
    }

    [Theory]
    [Long("repair")]
    [InlineData("classic")]
    [InlineData("auto")]
    public void ARefitWinsBackADeadSensor(string recipe)
    {
        var cases = ((int[])[2, 7]).Select(subject => Subject(subject)).SelectMany(runs => runs.SelectMany(held =>
        {
            Recording[] training = [.. runs.Except([held])];
            var decoder = Train(training, LeftRight with { Recipe = recipe });
            var intact = Evaluation.Of(decoder, [held]).Accuracy;
            return Montage.HomeCap.Select((name, channel) => (name, Dead: held.WithDead(channel))).Select(sensor => (
                Sensor: sensor.name,
                Intact: intact,
                Unrepaired: Unguarded(decoder, sensor.Dead),
                Splines: Evaluation.Of(decoder, [sensor.Dead]).Accuracy,
                Refit: Evaluation.Of(Trainer.Refit(decoder, training, [sensor.name], Cancellation), [sensor.Dead]).Accuracy));
        })).ToArray();

        var (intact, refit) = (cases.Average(one => one.Intact), cases.Average(one => one.Refit));
        var worst = cases.GroupBy(one => one.Sensor).Select(sensor => (Sensor: sensor.Key, Refit: sensor.Average(one => one.Refit))).MinBy(sensor => sensor.Refit);
        Print($"{recipe}: intact {intact:P1}; one sensor dead: no repair {cases.Average(one => one.Unrepaired):P1}, splines {cases.Average(one => one.Splines):P1}, refit {refit:P1} (worst {worst.Sensor}, {worst.Refit:P1})");
        Assert.InRange(intact - cases.Average(one => one.Splines), -1, 0.06);
        Assert.InRange(intact - refit, -1, 0.03);
    }

    [Theory]
    [Long("repair")]
    [InlineData("classic")]
    [InlineData("auto")]
    public void HoldsForArtefactsCostNeitherAccuracyNorCommands(string recipe)
    {
        var cases = Enumerable.Range(1, 16).Select(subject => Subject(subject)).SelectMany(runs => runs.Select(held =>
        {
            var decoder = Train([.. runs.Except([held])], LeftRight with { Recipe = recipe });
            return (
                Share: SignalChain.Decode(decoder, held).States.Average(state => state == StepState.Held ? 1.0 : 0),
                Guarded: Evaluation.Of(decoder, [held]).Accuracy,
                Unguarded: Unguarded(decoder, held),
                With: OneRunOut.Replay(decoder, held),
                Without: OneRunOut.Replay(decoder, held, holds: false));
        })).ToArray();

        var (guarded, unguarded) = (cases.Average(one => one.Guarded), cases.Average(one => one.Unguarded));
        var (with, without) = (OneRunOut.Sum(cases.Select(one => one.With)), OneRunOut.Sum(cases.Select(one => one.Without)));
        Print($"{recipe}: {cases.Average(one => one.Share):P1} of steps held; accuracy {guarded:P1} with the guard, {unguarded:P1} without; hits, misses, timeouts {with} with holds, {without} without");
        Assert.InRange(unguarded - guarded, -1, 0.01);
        Assert.InRange(with.Hits, 0.9 * without.Hits, double.MaxValue);
    }

    /// <summary>The accuracy with no guard at all: the samples go straight to the decoder's features.</summary>
    private static double Unguarded(Decoder decoder, Recording recording)
    {
        var (document, channels, count) = (decoder.Document, recording.Channels.Count, Playback.StepCount(recording));
        var stream = document.Features.Open(channels, recording.SampleRateHz, adapt: true);
        Readout readout = new(document.Classifier.Open(), document.Classes, document.Bias);
        StepSeries steps = new(recording.SampleRateHz, document.Classes, new float[2 * count], new StepState[count]);
        var (features, width) = (new float[document.Features.Length(channels)], Lanes.Width(channels));
        for (var index = 0; index < count; index++)
        {
            int from = (int)StepClock.EndOf(index, recording.SampleRateHz), to = (int)steps.EndOf(index);
            var block = new float[(to - from) * width];
            for (var sample = from; sample < to; sample++)
            {
                recording.Samples.Span.Slice(sample * channels, channels).CopyTo(block.AsSpan((sample - from) * width));
            }

            stream.Step(block, steps.States[index] = index + 1 < document.Features.WindowSteps ? StepState.Filling : StepState.Ready);
            if (steps.States[index] == StepState.Ready)
            {
                stream.Read(features);
                readout.Step(index, StepState.Ready, features, steps.Probabilities.AsSpan(2 * index, 2));
                Readout.ToProbabilities(steps.Probabilities.AsSpan(2 * index, 2), document.Sharpness);
            }
        }

        var trials = EventLabels.DemandTrials(recording, document.Classes, document.Labels, document.Window, document.Features.WindowSteps);
        return new Confusion(2, trials.Select(trial => (trial.Class == document.Classes[0] ? 0 : 1, trial.Predict(steps)))).Accuracy;
    }
}
