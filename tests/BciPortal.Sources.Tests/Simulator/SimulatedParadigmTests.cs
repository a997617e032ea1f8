using BciPortal.Signals;

namespace BciPortal.Sources.Tests;

public sealed class SimulatedParadigmTests
{
    [Fact]
    public void AStrokeIsPrecededByANegativeWaveOverTheOppositeHandAreaAndShowsInItsOwnArm()
    {
        SimulatorSettings settings = new() { Channels = ["C3", "C4", "EMG left", "EMG right"], SampleRateHz = 128, Skill = 1 };
        SimulatedParticipant striking = new(settings) { Intent = Strokes.Of(Strokes.OnPad, Intent.Left) }, still = new(settings);
        var (struck, calm) = (new float[4 * 256], new float[4 * 256]);

        striking.Generate(struck);
        still.Generate(calm);

        var pad = Assert.Single(striking.Markers!);
        float Added(int sample, int channel) => struck[(4 * sample) + channel] - calm[(4 * sample) + channel];
        float Peak(int channel) => Enumerable.Range(pad.Offset, 12).Max(sample => Math.Abs(struck[(4 * sample) + channel]));
        Assert.Equal("pad-left", pad.Label);
        Assert.InRange(pad.Offset, 115, 141);
        Assert.True(Added(pad.Offset, 1) < Added(pad.Offset, 0) - 3 && Added(pad.Offset, 0) < 0);
        Assert.True(Peak(2) > 10 * Peak(3));
    }

    [Fact]
    public void ABlinkIsLargestAtTheEyesAndFallsOffTowardsTheBack()
    {
        SimulatorSettings settings = new() { Channels = ["Fpz", "EOG", "F3", "C3"], SampleRateHz = 128, BlinksPerMinute = 0 };
        SimulatedParticipant blinking = new(settings), still = new(settings);
        var (blinked, calm) = (new float[4 * 20], new float[4 * 20]);

        blinking.Blink();
        blinking.Generate(blinked);
        still.Generate(calm);

        var added = blinked[^4..].Zip(calm[^4..], (with, without) => with - without).ToArray();
        Assert.True(Math.Min(added[0], added[1]) > added[2] && added[2] > added[3] && added[3] > 0, string.Join(' ', added));
    }

    [Theory]
    [InlineData(0, false)]
    [InlineData(0.8, true)]
    public void UnitsChangeTheirRatesWithAPressOnlyWithSkill(double skill, bool tuned)
    {
        double[] Shares(string intent)
        {
            var spikes = new float[16 * 128 * 300];
            new SimulatedUnits(new() { Units = 16, SampleRateHz = 128, Skill = skill }) { Intent = intent }.Generate(spikes);
            return [.. Enumerable.Range(0, 16).Select(unit => spikes.Where((_, index) => index % 16 == unit).Sum() / 300.0)];
        }

        Assert.Equal(tuned, Shares(Intent.Left).Zip(Shares(Intent.Right), (left, right) => Math.Abs(Math.Log(left / right))).Average() > 0.2);
    }
}
