using BciPortal.Signals;

namespace BciPortal.Activities;

/// <summary>Turns the guard's state into log entries, one for each change.</summary>
internal sealed class SensorLog
{
    private IReadOnlyList<SensorState>? _logged;

    public void Compare(SensorGuard guard, long sample, List<LogEntry> log)
    {
        if (ReferenceEquals(_logged, guard.Sensors))
        {
            return;
        }

        foreach (var (index, now) in guard.Sensors.Index())
        {
            var before = _logged?[index] ?? new(now.Channel, SensorVerdict.Good, []);
            if (now.Verdict != before.Verdict)
            {
                log.Add(new(sample, LogKinds.Quality)
                {
                    Channel = now.Channel,
                    Outcome = now.Verdict.ToString().ToLowerInvariant(),
                    Reason = now.Faults is [var first, ..] ? SensorState.Code(first) : null,
                });
            }

            if (now.Rebuilt != before.Rebuilt)
            {
                log.Add(new(sample, now.Rebuilt ? LogKinds.Repair : LogKinds.Restored) { Channel = now.Channel });
            }
        }

        _logged = guard.Sensors;
    }
}
