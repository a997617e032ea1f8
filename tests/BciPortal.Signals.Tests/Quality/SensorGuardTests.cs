using BciPortal.Formats;
using CsCheck;
using MathNet.Numerics.Statistics;
using static BciPortal.Signals.Tests.FaultInjection;

namespace BciPortal.Signals.Tests;

public sealed class SensorGuardTests
{
    private const int C1 = 7;
    private const int Rate = 160;

    private static Recording Real => First(QualityStudy.Home(RecordingFile.Load(SharedData.Imagery(2, 4))), 30);

    [Fact]
    public void AHealthyCapPassesUnchanged() => Assert.Equal(Real.Samples.ToArray(), GuardedRun.Of(Real).Repaired.Samples.ToArray());

    [Theory]
    [InlineData(0)]
    [InlineData(187_500)]
    [InlineData(double.NaN)]
    [InlineData(double.NegativeInfinity)]
    [InlineData(3e38)]
    public void ASensorThatIsDeadFromTheStartIsRebuiltWithinASecond(double value)
    {
        var run = GuardedRun.Of(Change(Real, C1, (_, _) => value));

        Assert.Equal(["C1"], run.At(1).Rebuilt);
        Assert.True(run.Held(8));
        Assert.All(run.Repaired.Samples.ToArray(), sample => Assert.True(float.IsFinite(sample)));
        var truth = Rhythms(Trace(Real, C1));
        var bestOtherSensor = Enumerable.Range(0, 16).Where(column => column != C1).Max(column => Correlation.Pearson(truth, Rhythms(Trace(Real, column))));
        Assert.InRange(Correlation.Pearson(truth, Rhythms(Trace(run.Repaired, C1))), bestOtherSensor, 1);
        Assert.DoesNotContain(run.Steps, step => step.Paused);
    }

    [Fact]
    public void ASensorThatFailsAndReturnsIsRebuiltMeanwhileWithNoStepAtEitherChange()
    {
        var withOffset = Change(Real, C1, (sample, value) => sample is >= 10 * Rate and < 15 * Rate ? 0 : value + 40_000);

        var run = GuardedRun.Of(withOffset);

        Assert.Equal<IEnumerable<string>>([[], ["C1"], ["C1"], []], [run.At(10).Rebuilt, run.At(11).Rebuilt, run.At(15).Rebuilt, run.At(19).Rebuilt]);
        Assert.True(run.Held(161));
        var after = Trace(run.Repaired, C1)[(10 * Rate)..];
        Assert.InRange(after.Zip(after[1..], (before, next) => Math.Abs(next - before)).Max(), 1, 200);
    }

    [Theory]
    [InlineData(4, false)]
    [InlineData(5, true)]
    [InlineData(16, true)]
    public void TheRunPausesWhenMoreThanAQuarterOfTheSensorsFail(int dead, bool paused) =>
        Assert.Equal(paused, GuardedRun.Of(Enumerable.Range(0, dead).Aggregate(Real, (run, column) => Change(run, column, (_, _) => 0))).At(2).Paused);

    [Fact]
    public void ASensorRebuiltByChoiceLeavesNoTraceOfItsOwnSignal()
    {
        var silenced = GuardedRun.Of(Change(Real, C1, (_, _) => 5), alwaysRebuild: ["C1"]);

        Assert.Equal(GuardedRun.Of(Real, alwaysRebuild: ["C1"]).Repaired.Samples.ToArray(), silenced.Repaired.Samples.ToArray());
    }

    [Fact]
    public void SensorsWithNoPositionAreGuardedTooAndOtherKindsAreLeftAlone()
    {
        var unnamed = Real with { Channels = [new("Status", null, ChannelKind.Trigger), .. Enumerable.Range(1, 15).Select(input => Montage.ChannelFor($"In {input}"))] };

        var run = GuardedRun.Of(Change(Change(unnamed, 0, (_, _) => 0), 3, (_, _) => 0));

        Assert.Equal(["In 3"], run.At(5).Rebuilt);
        Assert.Equal(15, run.At(5).Sensors.Count);
    }

    [Fact]
    public void TheResultIsTheSameForAnyBlockSize()
    {
        var damaged = Change(Inject(Real, 2, "noise", 6, new(1)), C1, (sample, value) => sample % 1600 < 500 ? double.NaN : value);
        var whole = GuardedRun.Of(damaged);
        static IEnumerable<string> Story(GuardedRun run) => run.Steps.Select(step => $"{step.Artefact} {string.Join(' ', step.Rebuilt)}");

        Gen.Int[1, 9].SampleSeeded(size =>
        {
            var pieces = GuardedRun.Of(damaged, blockSamples: size);
            Assert.True(whole.Repaired.Samples.Span.SequenceEqual(pieces.Repaired.Samples.Span));
            Assert.Equal(Story(whole), Story(pieces));
        }, iter: 6);
    }

    [Fact]
    public void AnyNumbersAtAnyRateGiveFiniteOutput() => Gen.Select(Gen.Int[1, 20], Gen.Double[1, 2048], Gen.Float.Array[1, 50]).SampleSeeded((channels, rate, values) =>
    {
        float[] samples = [.. Enumerable.Range(0, channels * (int)(6 * rate)).Select(index => values[index % values.Length])];
        Recording recording = new("any", [.. Montage.Names.Take(channels).Select(name => Montage.ChannelFor(name))], rate, samples, []);
        return Array.TrueForAll(GuardedRun.Of(recording).Repaired.Samples.ToArray(), float.IsFinite) && RecordingQuality.Of(recording).Sensors.Count == channels;
    }, iter: 60);

    [Fact]
    public void SteadyRepairAllocatesNothing()
    {
        var samples = Change(Real, C1, (_, _) => 0).Samples.ToArray();
        SensorGuard guard = new(Real.Channels, Rate);
        long AllocatedIn(int fromStep, int toStep)
        {
            var before = GC.GetAllocatedBytesForCurrentThread();
            for (var step = fromStep; step < toStep; step++)
            {
                var block = samples.AsSpan(step * 10 * 16, 10 * 16);
                guard.Process(block, block);
                guard.Step();
            }

            return GC.GetAllocatedBytesForCurrentThread() - before;
        }

        AllocatedIn(0, 160);
        Assert.Equal(0, AllocatedIn(160, 480));
    }

    [Fact]
    public void RealBlinksAreFlagged()
    {
        var recording = RecordingFile.Load(SharedData.PathOf("eog-blinks/eeglab-tutorial.edf"));
        var forehead = Trace(Pick(recording, ["Fpz"]), 0);
        int[] blinks = [.. Enumerable.Range(128, forehead.Length - 256)
            .Where(sample => forehead[sample] - forehead[sample - 24] > 150 && forehead[sample] == forehead[(sample - 64)..(sample + 64)].Max())];

        var run = GuardedRun.Of(recording);

        Assert.InRange(blinks.Length, 8, 20);
        Assert.InRange(blinks.Count(sample => run.Held((sample / 8) + 1)), 0.9 * blinks.Length, blinks.Length);
    }

    /// <summary>The change within 50 ms, from the second second on: a sensor's own slow drift cannot be rebuilt.</summary>
    private static double[] Rhythms(double[] trace) => [.. trace[Rate..].Zip(trace[(Rate + 8)..], (before, after) => after - before)];
}
