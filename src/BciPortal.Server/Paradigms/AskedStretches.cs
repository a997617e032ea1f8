using BciPortal.Activities;
using BciPortal.Formats;
using BciPortal.Signals;

namespace BciPortal.Server;

/// <summary>
/// The stretches of a run in which it is known what was wanted, as trials that end at their first command. The paradigms
/// have no cued trials, and this is what lets a rule be replayed on them.
/// </summary>
internal static class AskedStretches
{
    private const double MarkovPeriodSeconds = 0.25;

    public static List<LoggedTrial> In(RunHeader header, IReadOnlyList<LogEntry> log)
    {
        long Samples(double seconds) => StepClock.Samples(seconds, header.Eeg.SampleRateHz);
        var stretches = header.Activity switch
        {
            ActivityKinds.Maze => Turns(log),
            ActivityKinds.Hand => LoggedTrial.In(log).Where(phase => phase.Outcome != Outcomes.Void).Select(phase => (phase.Class, phase.Start, Length: phase.End - phase.Start)),
            ActivityKinds.Lights when StoredJson.Read<LightsSettings>(header.Settings) is var lights =>
                FirstPresses(log, lights.ScriptedCues is null ? Samples(lights.WaitSeconds) : 0),
            ActivityKinds.Rhythm when StoredJson.Read<RhythmSettings>(header.Settings) is var song =>
                Notes(log, Samples(song.NoteSeconds), Samples(Math.Min(song.ToleranceSeconds, song.NoteSeconds / 4))),
            _ => null,
        };
        var commands = log.Where(entry => entry.Kind == LogKinds.Command).ToList();
        return stretches?.Select(Judged).ToList() ?? LoggedTrial.In(log).FindAll(trial => trial.Outcome is not (Outcomes.Void or Outcomes.Recorded));

        LoggedTrial Judged((string Class, long Start, long Length) asked)
        {
            var first = commands.Find(command => command.Sample > asked.Start && command.Sample <= asked.Start + asked.Length);
            var outcome = asked.Class == Intent.Rest ? first is null ? Outcomes.Still : Outcomes.FalseCommand
                : first is null ? Outcomes.Timeout : first.Class == asked.Class ? Outcomes.Hit : Outcomes.Miss;

            // The robot and the light move on at a command, so what a slower rule would have done is unknown.
            // A replayed markov begins its periods with the stretch, and so may answer up to one period later.
            return first is not null && header.Activity is ActivityKinds.Maze or ActivityKinds.Lights
                ? new(asked.Class, asked.Start, first.Sample + (header.Activity == ActivityKinds.Lights ? Samples(MarkovPeriodSeconds) : 0), long.MaxValue, outcome)
                : new(asked.Class, asked.Start, asked.Start + asked.Length, asked.Length, outcome);
        }
    }

    // A leg that tuned changed its rule as it went, and a turn that could not be wrong tells nothing.
    private static IEnumerable<(string Class, long Start, long Length)> Turns(IReadOnlyList<LogEntry> log)
    {
        var (since, tuning) = (0L, false);
        foreach (var entry in log)
        {
            (since, tuning) = (entry.Kind == ActivityLog.Listen ? entry.Sample : since, entry.Kind == MazeLog.Leg ? entry.Reason == MazeLog.Tuning : tuning);
            if (entry is { Kind: MazeLog.Turn, Label: { } intended } && !tuning)
            {
                yield return (intended, since, entry.Sample - since);
            }
        }
    }

    private static IEnumerable<(string Class, long Start, long Length)> FirstPresses(IReadOnlyList<LogEntry> log, long wait)
    {
        var marks = log.Where(entry => entry.Kind is LightsLog.Lamp or LightsLog.TrialEnd).ToList();
        return marks.Zip(marks.Skip(1)).Where(trial => trial is ({ Kind: LightsLog.Lamp, Class: not null }, { Kind: LightsLog.TrialEnd }))
            .Select(trial => (trial.First.Class!, trial.First.Sample + wait, trial.Second.Sample - trial.First.Sample - wait));
    }

    private static IEnumerable<(string Class, long Start, long Length)> Notes(IReadOnlyList<LogEntry> log, long beat, long reach)
    {
        var rests = log.Where(entry => entry.Kind == RhythmLog.Between).Select(entry => entry.Sample).ToHashSet();
        foreach (var note in log.Where(entry => entry is { Kind: LogKinds.Onset, Label: Onsets.Note, Class: not null }))
        {
            var from = note.Sample - (note.Length ?? 0) - reach;
            if (rests.Contains(note.Sample))
            {
                yield return (Intent.Rest, from - (beat / 2), 2 * reach);
            }

            yield return (note.Class!, from, 2 * reach);
        }
    }
}
