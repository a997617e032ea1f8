using BciPortal.Signals;

namespace BciPortal.Formats;

/// <summary>A run's log as the events of a recording.</summary>
internal static class RunEvents
{
    /// <summary>Each trial that counts: its class, over its feedback period.</summary>
    public static IEnumerable<RecordingEvent> Trials(IReadOnlyList<LogEntry> log, double sampleRateHz) =>
        LoggedTrial.In(log).Where(trial => trial.Outcome != Outcomes.Void)
            .Select(trial => new RecordingEvent(trial.Start / sampleRateHz, (trial.End - trial.Start) / sampleRateHz, trial.Class));

    /// <summary>The trials, and the other entries with labels such as <c>cue/left</c> and <c>outcome/left/hit</c>.</summary>
    public static List<RecordingEvent> All(IReadOnlyList<LogEntry> log, double sampleRateHz) =>
    [
        .. log.Where(entry => entry.Kind is not (LogKinds.Feedback or LogKinds.End or LogKinds.Onset))
            .Select(entry => new RecordingEvent(
                entry.Sample / sampleRateHz,
                entry.Kind == LogKinds.Bridged ? (entry.Length ?? 0) / sampleRateHz : 0,
                string.Join('/', new[] { entry.Kind, entry.Class, entry.Channel, entry.Outcome, entry.Reason, entry.Label }.OfType<string>())))
            .Concat(Trials(log, sampleRateHz))
            .Concat(Onsets.In(log, sampleRateHz))
            .OrderBy(found => found.Onset),
    ];

    public static IEnumerable<long> Gaps(IReadOnlyList<LogEntry> log) =>
        log.Where(entry => entry is { Kind: LogKinds.Gap, Sample: > 0 }).Select(entry => entry.Sample).Distinct().Order();
}
