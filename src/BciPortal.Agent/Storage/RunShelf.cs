using System.Collections.Concurrent;
using System.Globalization;
using BciPortal.Activities;
using BciPortal.Contracts;
using BciPortal.Formats;
using BciPortal.Signals;

namespace BciPortal.Agent;

/// <param name="Folder">Null for a run that was recorded on another laptop.</param>
/// <param name="Sent">Whether the portal has confirmed all of it that may leave the laptop.</param>
internal sealed record HomeRun(RunSummary Summary, string? Folder, bool Sent);

/// <summary>What the portal knows of a participant's runs and this laptop could not.</summary>
/// <param name="Elsewhere">Runs that count, but were recorded on another laptop or under another person.</param>
/// <param name="Discounted">Runs of this laptop that an expert excluded or moved.</param>
internal sealed record RunHistory(Guid Version, IReadOnlyList<RunSummary> Elsewhere, IReadOnlyList<Guid> Discounted);

/// <summary>A participant's run folders. Each has its summary kept beside it, so that a start reads no log.</summary>
internal sealed class RunShelf
{
    private const string HistoryFile = "history";

    private readonly ConcurrentDictionary<Guid, string> _recording = new();
    private readonly ConcurrentDictionary<Guid, Finished> _finished = new();
    private readonly StoreFolder _shelf, _runs, _summaries;
    private readonly SentLedger _sent;
    private readonly TimeProvider _time;
    private readonly Action _changed;

    public RunShelf(StoreFolder shelf, SentLedger sent, TimeProvider time, Action changed)
    {
        (_shelf, _runs, _summaries, _sent, _time, _changed) = (shelf, shelf["runs"], shelf["summaries"], sent, time, changed);
        History = shelf.Read<RunHistory>(HistoryFile) ?? new(Guid.Empty, [], []);
        foreach (var name in _runs.FolderNames.Order(StringComparer.Ordinal))
        {
            if ((_summaries.Read<Finished>(name) ?? Summarise(name)) is { } run)
            {
                _finished.TryAdd(run.Summary.RunId, run with { Name = name });
            }
        }
    }

    public RunHistory History { get; private set; }

    public bool IsRecording => !_recording.IsEmpty;

    /// <summary>The finished runs that count for the course, oldest first.</summary>
    public IReadOnlyList<HomeRun> All =>
    [
        .. _finished.Values.Where(run => run.Readable).ExceptBy(History.Discounted, run => run.Summary.RunId).Select(AsHomeRun)
            .UnionBy(History.Elsewhere.Select(summary => new HomeRun(summary, null, Sent: true)), run => run.Summary.RunId)
            .OrderBy(run => run.Summary.StartedAt).ThenBy(run => run.Summary.RunId),
    ];

    /// <summary>Every finished run on this laptop, also those that count for nothing.</summary>
    public IEnumerable<HomeRun> OnDisk => _finished.Values.Select(AsHomeRun);

    /// <summary>The finished runs on this laptop that the portal has not confirmed, oldest first.</summary>
    public IEnumerable<HomeRun> Unsent => OnDisk.Where(run => !run.Sent).OrderBy(run => run.Summary.StartedAt);

    /// <summary>Makes the folder for a run. It is neither listed nor sent until <see cref="Close"/>, or the next start.</summary>
    public string NewFolder(Guid runId)
    {
        var name = string.Create(CultureInfo.InvariantCulture, $"{_time.GetUtcNow():yyyyMMdd-HHmmss}-{runId:N}");
        DurableFile.CreateFolder(_runs.PathOf(name));
        _recording[runId] = name;
        return _runs.PathOf(name);
    }

    /// <summary>Call it once the writer has let go. A run with no end is closed as interrupted.</summary>
    /// <returns>Null if the folder holds no readable run.</returns>
    public HomeRun? Close(Guid runId)
    {
        var run = Summarise(_recording[runId]);
        if (run is not null)
        {
            _finished[run.Summary.RunId] = run;
        }

        _recording.TryRemove(runId, out _);
        _changed();
        return run is { Readable: true } ? AsHomeRun(run) : null;
    }

    public void Adopt(RunHistory history)
    {
        history = history with { Elsewhere = [.. history.Elsewhere.Where(summary => !_finished.ContainsKey(summary.RunId))] };
        _shelf.Write(HistoryFile, history);
        History = history;
        _changed();
    }

    /// <summary>Deletes a run that was moved to someone else and erased with them.</summary>
    public void Erase(Guid runId)
    {
        if (_finished.TryGetValue(runId, out var run))
        {
            DurableFile.DeleteFolder(_runs.PathOf(run.Name));
            File.Delete(_summaries.PathOf($"{run.Name}.json"));
            _finished.TryRemove(runId, out _);
            _changed();
        }
    }

    private HomeRun AsHomeRun(Finished run) => new(run.Summary, _runs.PathOf(run.Name), _sent.Has(SentLedger.Run(run.Summary.RunId)));

    private Finished? Summarise(string name)
    {
        var path = _runs.PathOf(name);
        Finished? finished = null;
        try
        {
            if (!Directory.EnumerateFileSystemEntries(path).Any())
            {
                Directory.Delete(path);
                return null;
            }

            var run = RunFolder.Open(path);
            run.Recover();
            // Samples whose log is damaged count for nothing here, but are still worth sending.
            finished = new(name, SummaryOf(run.Header, []), Readable: false);
            finished = new(name, SummaryOf(run.Header, run.ReadLog()), Readable: true);
            _summaries.Write(name, finished);
        }
        catch (Exception failure) when (StoreFolder.IsDamage(failure))
        {
            _runs.Report(path, failure);
        }

        return finished;
    }

    private static RunSummary SummaryOf(RunHeader header, List<LogEntry> log) =>
        RunSummary.From(header.RunId, header.SessionId, header.StartedAt, header.Activity, header.Simulated, header.DecoderId, log, header.Eeg.SampleRateHz);

    private sealed record Finished(string Name, RunSummary Summary, bool Readable);
}
