using BciPortal.Signals;
using CsCheck;
using MathNet.Numerics.Statistics;

namespace BciPortal.Sources.Tests;

public sealed class SimulatedParticipantTests
{
    private static readonly SimulatorSettings Calm = new() { SampleRateHz = 128, BlinksPerMinute = 0 };

    [Fact]
    public void TheSignalIsTheSameForAnyBlockSize() => Gen.Int[1, 200].SampleSeeded(size =>
    {
        var settings = Calm with { BlinksPerMinute = 30, MuscleBurstsPerMinute = 30 };
        SimulatedParticipant whole = new(settings) { Intent = Intent.Left }, pieces = new(settings) { Intent = Intent.Left };
        float[] expected = new float[16 * 600], actual = new float[16 * 600];
        whole.Generate(expected);
        for (var start = 0; start < actual.Length; start += 16 * size)
        {
            pieces.Generate(actual.AsSpan(start, Math.Min(16 * size, actual.Length - start)));
        }

        Assert.Equal(expected, actual);
    }, iter: 10);

    [Theory]
    [InlineData(Intent.Left, "C4", "C3")]
    [InlineData(Intent.Right, "C3", "C4")]
    [InlineData(Intent.Feet, "Cz", "C3")]
    public void ImaginingWeakensTheRhythmsOverItsOwnAreaOnly(string intent, string active, string idle)
    {
        var (rest, task) = (Record(Calm, Intent.Rest), Record(Calm, intent));

        Assert.InRange(BandPower(task[active], 9, 25) / BandPower(rest[active], 9, 25), 0.3, 0.8);
        Assert.InRange(BandPower(task[idle], 9, 25) / BandPower(rest[idle], 9, 25), 0.85, 1.3);
    }

    [Fact]
    public void WithNoSkillTheIntentChangesNothing() =>
        Assert.Equal(Record(Calm with { Skill = 0 }, Intent.Rest)["C4"], Record(Calm with { Skill = 0 }, Intent.Left)["C4"]);

    [Fact]
    public void TheRhythmsFollowOnlyAfterTheReactionDelay()
    {
        var slow = Calm with { ReactionSeconds = 2 };

        var alike = Record(slow, Intent.Rest)["C4"].Zip(Record(slow, Intent.Left)["C4"]).TakeWhile(pair => pair.First == pair.Second).Count();

        Assert.Equal(2 * 128, alike);
    }

    [Theory]
    [InlineData(125)]
    [InlineData(512)]
    public void TheBackgroundIsLikeAScalpsAtAnyRate(double rate)
    {
        var signal = Record(Calm with { SampleRateHz = rate }, Intent.Rest);

        Assert.InRange(signal["Fz"].StandardDeviation(), 12, 25);
        Assert.InRange(BandPower(signal["Fz"], 2, 4, rate) / BandPower(signal["Fz"], 30, 32, rate), 8, 50);
        Assert.InRange(Correlation.Pearson(signal["C3"], signal["C1"]), 0.75, 0.95);
        Assert.InRange(Correlation.Pearson(signal["C3"], signal["C4"]), 0.3, 0.7);
    }

    [Fact]
    public void ALooseSensorIsSpoiltUntilItIsFixed()
    {
        SimulatedParticipant participant = new(Calm with { Channels = ["C3", "Input 2"] });
        float[] loose = new float[2], mended = new float[2];

        participant.Loosen("c3", SensorFault.Flat);
        participant.Generate(loose);
        participant.Fix("C3");
        participant.Generate(mended);

        Assert.Equal((true, false, false), (loose[0] == 0, loose[1] == 0, mended[0] == 0));
        Assert.Contains("C3, Input 2", Assert.Throws<RefusedInputException>(() => participant.Loosen("Oz")).Message, StringComparison.Ordinal);
    }

    [Fact]
    public void ACalibrationHoldsEachClassEquallyOftenAndIsMarkedAsSimulated()
    {
        var run = new SimulatedParticipant(Calm).RecordCalibration(Intent.Movements, 5);

        Assert.Equal([5, 5, 5], run.Events.CountBy(cue => cue.Label).Select(count => count.Value));
        Assert.Equal((120, true), (run.Duration, run.Simulated));
    }

    private static Dictionary<string, double[]> Record(SimulatorSettings settings, string intent)
    {
        SimulatedParticipant participant = new(settings) { Intent = intent };
        var samples = new float[16 * 60 * (int)settings.SampleRateHz];
        participant.Generate(samples);
        return participant.Channels.Index().ToDictionary(
            channel => channel.Item.Key, channel => samples.Where((_, index) => index % 16 == channel.Index).Select(value => (double)value).ToArray());
    }

    private static double BandPower(double[] signal, int fromHz, int toHz, double rate = 128)
    {
        var spectrum = signal.Select(value => new System.Numerics.Complex(value, 0)).ToArray();
        MathNet.Numerics.IntegralTransforms.Fourier.Forward(spectrum);
        return spectrum[(int)(fromHz * signal.Length / rate)..(int)(toHz * signal.Length / rate)].Sum(bin => bin.Magnitude * bin.Magnitude);
    }
}
