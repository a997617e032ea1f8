using BciPortal.Signals;

namespace BciPortal.Activities;

/// <summary>The kinds of log entry by which any activity speaks to the engine and the agent.</summary>
internal static class ActivityLog
{
    /// <summary>The rule's evidence starts afresh, outside any trial.</summary>
    public const string Listen = "listen";

    /// <summary><c>Settings</c> holds named numbers for the run's summary. A later entry overrides the names that it repeats.</summary>
    public const string Result = "result";

    /// <summary><see cref="IActivity.Carried"/> has changed, and should be saved.</summary>
    public const string Carry = "carry";

    /// <summary>The label of a press of the participant's switch.</summary>
    public const string Switch = "switch";

    public static LogEntry Results(long sample, IReadOnlyDictionary<string, double> results) => new(sample, Result) { Settings = StoredJson.ToElement(results) };

    public static Dictionary<string, double> ResultsIn(IEnumerable<LogEntry> log) => log
        .Where(entry => entry is { Kind: Result, Settings.ValueKind: System.Text.Json.JsonValueKind.Object })
        .SelectMany(entry => entry.Settings!.Value.EnumerateObject())
        .Where(field => field.Value.ValueKind == System.Text.Json.JsonValueKind.Number)
        .GroupBy(field => field.Name, field => field.Value.GetDouble())
        .ToDictionary(values => values.Key, values => values.Last());
}
