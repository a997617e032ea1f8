using BciPortal.Signals;

namespace BciPortal.Sources.Tests;

public sealed class ReplaySourceTests
{
    private static readonly Dictionary<string, string> Classes = new() { ["T1"] = Intent.Left, ["T2"] = Intent.Right };

    private static readonly Recording First = Ramp("first", 0, [new(0, 1, "T0"), new(1.01, 0.5, "T2"), new(2, 0.5, "T1")]);

    [Fact]
    public async Task ARunPlaysItsFileExactlyWithItsEventsAsCues()
    {
        await using var source = Open(First with { Gaps = [103] });
        await source.ReadAsync(TestContext.Current.CancellationToken);
        Assert.Equal([Intent.Left, Intent.Right], source.Classes);
        Assert.Equal(2, source.CueCount);

        var (samples, markers, gaps) = await PlayRunAsync(source);

        Assert.Equal(First.Samples.ToArray(), samples);
        Assert.Equal([new(0, "T0", null, 100), new(101, "T2", Intent.Right, 50), new(200, "T1", Intent.Left, 50)], markers);
        Assert.Equal([103], gaps);
    }

    [Fact]
    public async Task RunsTakeTheFilesInTurn()
    {
        await using var source = Open(First, Ramp("second", 1000, []));

        float[] firsts = [(await PlayRunAsync(source)).Samples[0], (await PlayRunAsync(source)).Samples[0], (await PlayRunAsync(source)).Samples[0]];

        Assert.Equal([0, 1000, 0], firsts);
    }

    [Fact]
    public async Task BetweenRunsTheSignalHasNoCuesAndNeverJumps()
    {
        await using var source = Open(First, Ramp("second", 1000, []));
        var samples = (await PlayRunAsync(source)).Samples;
        for (var step = 0; step < 200; step++)
        {
            var block = await source.ReadAsync(TestContext.Current.CancellationToken);
            Assert.Equal((null, false), (block.Markers, block.EndsRun));
            samples.AddRange(block.Samples.Span);
        }

        Assert.Equal(1, samples.Zip(samples.Skip(1), (before, after) => Math.Abs(after - before)).Max());
    }

    [Fact]
    public void AnUnknownLabelIsRefusedWithThoseThatTheFilesHave() => Assert.Equal(
        "No event in odd is labelled 'T1'; the labels are 5.",
        Assert.Throws<RefusedInputException>(() => Open(Ramp("odd", 0, [new(0, 0, "5")]))).Message);

    [Fact]
    public void FilesOfDifferentCapsAreRefused() => Assert.Contains(
        "other has Cz at 100 Hz",
        Assert.Throws<RefusedInputException>(() => Open(First, new("other", [Montage.ChannelFor("Cz")], 100, new float[9], []))).Message,
        StringComparison.Ordinal);

    private static ReplaySource Open(params Recording[] recordings) => new(recordings, Classes, TimeProvider.System, double.PositiveInfinity);

    private static Recording Ramp(string name, int start, RecordingEvent[] events) =>
        new(name, [Montage.ChannelFor("C3")], 100, Enumerable.Range(start, 303).Select(value => (float)value).ToArray(), events);

    private static async Task<(List<float> Samples, List<SourceMarker> Markers, List<int> Gaps)> PlayRunAsync(ReplaySource source)
    {
        (List<float> Samples, List<SourceMarker> Markers, List<int> Gaps) run = ([], [], []);
        source.BeginRun();
        SourceBlock block;
        do
        {
            block = await source.ReadAsync(TestContext.Current.CancellationToken);
            Assert.InRange(block.Samples.Length, 1, 7);
            run.Markers.AddRange(block.Markers?.Select(marker => marker with { Offset = marker.Offset + run.Samples.Count }) ?? []);
            run.Gaps.AddRange(block.LostBefore > 0 ? [run.Samples.Count] : []);
            run.Samples.AddRange(block.Samples.Span);
        }
        while (!block.EndsRun);
        return run;
    }
}
