using System.Diagnostics;
using System.Globalization;
using BciPortal.Formats;
using BciPortal.Signals;

namespace BciPortal.Benchmarks;

/// <summary>Reading an hour of 64 channels against MNE, and whether <c>inspect</c>'s memory grows with a file's length.</summary>
internal sealed class FileReading : IBenchmark
{
    private const int Channels = 64, RateHz = 256, Repeats = 7;

    private const string MneScript = """
        import statistics, sys, time, mne
        clock = getattr(time, sys.argv[3])
        def seconds():
            start = clock()
            mne.io.read_raw_edf(sys.argv[1], preload=True, verbose="error")
            return clock() - start
        seconds()
        print(statistics.median(seconds() for _ in range(int(sys.argv[2]))))
        """;

    // Python is asked because .NET cannot tell the peak memory of a process that has ended.
    private const string PeakScript = """
        import resource, subprocess, sys
        subprocess.run(sys.argv[1:], stdout=subprocess.DEVNULL, check=True)
        print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10))
        """;

    public string Name => "files";

    public async Task RunAsync(Targets targets)
    {
        using TempFolder folder = new();
        var (hour, tenHours) = (Write(folder, hours: 1), Write(folder, hours: 10));

        // Both sides leave out a first call, which compiles or imports.
        var loads = Enumerable.Range(0, Repeats + 1).Select(_ => SecondsToLoad(hour)).ToList()[1..];
        var (ours, oursBusy) = (loads.Select(load => load.Clock).Order().ElementAt(Repeats / 2), loads.Select(load => load.Processor).Order().ElementAt(Repeats / 2));
        var (mne, mneBusy) = (await PythonAsync(MneScript, hour, $"{Repeats}", "perf_counter"), await PythonAsync(MneScript, hour, $"{Repeats}", "process_time"));
        Console.WriteLine($"One hour of {Channels} channels at {RateHz} Hz into memory, median of {Repeats}: {ours:0.000} s; MNE {mne:0.000} s");
        Console.WriteLine($"Processor time over all cores, which a busy machine distorts less: {oursBusy:0.000} s; MNE {mneBusy:0.000} s");
        targets.AtLeast("times faster than MNE", mne / ours, 5);

        Task<double> PeakAsync(string path) => PythonAsync(PeakScript, "dotnet", Path.Combine(AppContext.BaseDirectory, "bciportal.dll"), "inspect", path, "--json");
        var (small, large) = (await PeakAsync(hour), await PeakAsync(tenHours));
        Console.WriteLine($"Peak memory of inspect: {small:0} MB on one hour, {large:0} MB on ten");
        targets.AtMost("memory on ten hours over that on one", large / small, 1.2);
    }

    private static (double Clock, double Processor) SecondsToLoad(string path)
    {
        // The last recording's memory goes back to the system, so each call pays for fresh pages as MNE's does.
        GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
        var (started, busy) = (Stopwatch.GetTimestamp(), Environment.CpuUsage.TotalTime);
        GC.KeepAlive(RecordingFile.Load(path));
        return (Stopwatch.GetElapsedTime(started).TotalSeconds, (Environment.CpuUsage.TotalTime - busy).TotalSeconds);
    }

    /// <summary>EDF+ with a second of noise over and over, and a cue every eight seconds.</summary>
    private static string Write(TempFolder folder, int hours)
    {
        var (seconds, path, random) = (3600 * hours, folder.PathOf($"{hours}.edf"), new Random(1));
        SampleBlock second = new(Channels);
        for (var value = 0; value < Channels * RateHz; value++)
        {
            second.Add(value % Channels, (200 * random.NextSingle()) - 100);
        }

        RecordingReader noise = new()
        {
            Name = "noise",
            Format = "none",
            Signals = [.. Montage.Names.Take(Channels).Select(name => new StoredSignal(Montage.ChannelFor(name), RateHz, (long)seconds * RateHz))],
            Events = [.. Enumerable.Range(0, seconds / 8).Select(trial => new RecordingEvent(8 * trial, 4, trial % 2 == 0 ? "left" : "right"))],
            Blocks = () => Enumerable.Repeat(second, seconds),
        };
        RecordingWriter.Write(noise, path);
        return path;
    }

    private static async Task<double> PythonAsync(string script, params string[] arguments)
    {
        using var python = Process.Start(new ProcessStartInfo(Tools.Find("PYTHON"), ["-c", script, .. arguments]) { RedirectStandardOutput = true })!;
        var output = await python.StandardOutput.ReadToEndAsync();
        await python.WaitForExitAsync();
        return double.Parse(output, CultureInfo.InvariantCulture);
    }
}
