using BciPortal.Signals;

namespace BciPortal.Activities;

/// <summary>Something to say aloud. The number tells a repetition from the same request seen again.</summary>
public sealed record Utterance(int Number, string Text);

/// <summary>What the applications of one run share: the log, the voice, and the short deafness after each change.</summary>
internal sealed class ApplicationContext(AccessSettings access)
{
    private readonly SortedDictionary<string, double> _results = new(StringComparer.Ordinal);
    private (long Sample, List<LogEntry> Entries) _log = (0, []);
    private bool _resultsChanged;
    private int _settling;

    public AccessSettings Access => access;

    public bool Settled => _settling == 0;

    /// <summary>How near the nearest command is, from 0 to 1.</summary>
    public double Evidence { get; set; }

    /// <summary>Set by an application that is done for now.</summary>
    public bool WantsMenu { get; set; }

    public Utterance? Said { get; private set; }

    public static int Steps(double seconds) => (int)Math.Round(seconds * StepClock.StepsPerSecond);

    /// <summary>Says where the next entries go.</summary>
    public void At(long sample, List<LogEntry> log) => _log = (sample, log);

    public void Log(string kind, string? label = null) => _log.Entries.Add(new(_log.Sample, kind) { Label = label });

    public void Say(string text) => Said = new((Said?.Number ?? 0) + 1, text);

    public void Settle() => _settling = Math.Max(1, Steps(access.SettleSeconds));

    public void ListenAfresh() => Log(ActivityLog.Listen);

    public void Step()
    {
        if (_settling > 0 && --_settling == 0)
        {
            ListenAfresh();
        }
    }

    public void Result(string name, double value)
    {
        _resultsChanged |= !_results.TryGetValue(name, out var known) || known != value;
        _results[name] = value;
    }

    public void LogResults()
    {
        if (_resultsChanged)
        {
            _log.Entries.Add(ActivityLog.Results(_log.Sample, _results));
            _resultsChanged = false;
        }
    }
}
