using CsCheck;

namespace BciPortal.Signals.Tests;

public sealed class ErdMapTests
{
    private static readonly RecordingEvent[] Trials = [.. Enumerable.Range(0, 4).Select(trial => new RecordingEvent(4 + (10 * trial), 4, "left"))];

    [Fact]
    public void ARhythmThatChangesByAFactorChangesItsPowerByTheSquare() =>
        Gen.Select(Gen.Double[0.2, 1.5], Gen.Int[64, 256].Select(half => 2.0 * half), Gen.Float[-2000, 2000]).SampleSeeded(
            (factor, rate, offset) =>
            {
                var map = new ErdMap(Rhythm(factor, rate, offset), Trials, []);

                Assert.Equal((factor * factor) - 1, map.BandChange("left", 0, 8, 14)!.Value, 0.02);
                Assert.Equal(0, map.BandChange("left", 1, 8, 14)!.Value, 0.02);
                Assert.Equal(0, map.Change("left", 0, frequency: 4, time: 4)!.Value, 0.02);
            },
            iter: 12);

    [Fact]
    public void TimesThatNoTrialReachedHaveNoValue()
    {
        var map = new ErdMap(Rhythm(0.5, 160, 0), Trials.Select(trial => trial with { Duration = 2 }), []);

        var known = map.Seconds.Where((_, time) => map.Change("left", 0, 4, time) is not null);

        Assert.Equal(2, known.Max());
    }

    [Fact]
    public void ASessionWeighsItsRunsByTheirTrialsAndSkipsThoseWithoutTheChannel()
    {
        ErdMap[] runs = [new(Rhythm(0.5, 160, 0), Trials[..3], []), new(Rhythm(1, 256, 0), Trials[..1], []), new(Rhythm(0.1, 160, 0), Trials, ["C3"])];

        SessionErd session = new(runs, "left", "C3");

        Assert.Equal(4, session.Trials);
        Assert.Equal(-0.75 * 3 / 4, session.Change(frequency: 4, time: 40)!.Value, 0.01);
        Assert.Equal([-6.0, -6.0, -6.0, 0], session.TrialDecibels(8, 14).Select(level => Math.Round(level, 1) + 0));
    }

    [Fact]
    public void ABadChannelIsLeftOut() => Assert.Equal(["C4"], new ErdMap(Rhythm(1, 160, 0), Trials, ["C3"]).Channels.Select(channel => channel.Name));

    private static Recording Rhythm(double factor, double rate, float offset) => new(
        "rhythm",
        [new("C3", "C3"), new("C4", "C4")],
        rate,
        Enumerable.Range(0, (int)(40 * rate)).Select(sample => sample / rate).SelectMany(time =>
        {
            var wave = 10 * Math.Sin(Math.Tau * 12 * time);
            return new[] { offset + (float)(wave * (time % 10 is >= 4 and < 8.5 ? factor : 1)), (float)wave };
        }).ToArray(),
        Trials);
}
