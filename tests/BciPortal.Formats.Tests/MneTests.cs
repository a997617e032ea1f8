using BciPortal.Signals;

namespace BciPortal.Formats.Tests;

public sealed class MneTests
{
    // MNE puts a BrainVision marker's type before its text, and shows a join as a marker.
    private const string Script = """
        import json, sys, mne
        def read(path):
            raw = mne.io.read_raw(path, preload=True, verbose="error")
            events = [[a["onset"], a["duration"], a["description"].removeprefix("Comment/")] for a in raw.annotations if not a["description"].startswith("New Segment")]
            return dict(rate=raw.info["sfreq"], labels=raw.ch_names, samples=(raw.get_data() * 1e6).T.ravel().tolist(), events=events)
        print(json.dumps([read(path) for path in sys.argv[1:]]))
        """;

    [Fact]
    public async Task MneReadsOurFilesAndARecoveredRunWithTheSameSamplesAndEvents()
    {
        var python = Tools.Find("PYTHON");
        using TempFolder folder = new();
        List<(string Path, RecordingReader Source, double Tolerance)> files = [];
        foreach (var (rate, samples) in new[] { (160.0, 800), (500, 1237), (256, 1028) })
        {
            foreach (var (extension, tolerance) in new[] { ("vhdr", 1e-9), ("bdf", 2e-5), ("edf", 2e-3) })
            {
                files.Add((folder.PathOf($"{samples}.{extension}"), Examples.ThreeChannels(rate, samples), tolerance));
                Assert.Empty(RecordingWriter.Write(files[^1].Source, files[^1].Path, TestContext.Current.CancellationToken));
            }
        }

        Examples.Record(folder.PathOf("run"), Examples.Header()).Dispose();
        File.AppendAllBytes(folder.PathOf("run/eeg.eeg"), new byte[4099]);
        File.AppendAllText(folder.PathOf("run/log.jsonl"), "{\"sample\":51");
        RunFolder.Open(folder.PathOf("run")).Recover();
        files.Add((folder.PathOf("run/eeg.vhdr"), RecordingFile.Open(folder.PathOf("run")), 1e-9));

        var read = await Command.JsonAsync(python, ["-c", Script, .. files.Select(file => file.Path)]);

        Assert.Equal(files.Count, read.GetArrayLength());
        foreach (var ((_, source, tolerance), mne) in files.Zip(read.EnumerateArray()))
        {
            var ours = RecordingFile.Load(source);
            var events = mne.GetProperty("events").EnumerateArray().Select(found => new RecordingEvent(found[0].GetDouble(), found[1].GetDouble(), found[2].GetString()!));
            Assert.Equal(ours.SampleRateHz, mne.GetProperty("rate").GetDouble(), 1e-9);
            Assert.Equal(ours.Channels.Select(channel => channel.Label), mne.GetProperty("labels").EnumerateArray().Select(label => label.GetString()));
            Assert.Equal(ours.Samples.ToArray().Select(value => (double)value), mne.GetProperty("samples").EnumerateArray().Select(value => value.GetDouble()), (a, b) => Math.Abs(a - b) <= tolerance);
            Assert.Equal(ours.Events.OrderBy(found => found.Label), events.OrderBy(found => found.Label), (a, b) =>
                a.Label == b.Label && Math.Abs(a.Onset - b.Onset) < 1e-5 && Math.Abs(a.Duration - b.Duration) < 1e-5);
        }
    }
}
