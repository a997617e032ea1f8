using BciPortal.Data;
using BciPortal.Decoding;
using BciPortal.Signals;
using BciPortal.Ui;
using Microsoft.EntityFrameworkCore;

namespace BciPortal.Server;

/// <summary>A session's probabilities and trials, to be replayed under other settings of the rule.</summary>
internal sealed class WhatIf(DateTimeOffset startedAt, IReadOnlyList<WhatIfRun> runs)
{
    public DateTimeOffset StartedAt => startedAt;

    public IReadOnlyList<WhatIfRun> Runs => runs;

    /// <summary>What the participant got, from the logs.</summary>
    public ReplayTally Happened { get; } = ReplayTally.Of(runs.SelectMany(run => run.Trials, (run, trial) => (trial.Outcome, (trial.End - trial.Start) / run.Steps.SampleRateHz, false)));

    /// <summary>The last session with feedback that the decoder can replay; null if there is none.</summary>
    public static async Task<WhatIf?> LoadAsync(PortalDb db, RunFiles files, ParticipantHistory history, Decoder decoder)
    {
        var usable = history.Counted.Where(run => run is { Storage: RunStorage.Stored, Summary.Score: { Trials: > 0 } or { RestSeconds: > 0 } }
            && run.Summary.Score.Classes.All(score => decoder.Classes.Contains(score.Class))).ToList();
        var session = usable.LastOrDefault(run => run.Summary.Score.Trials > 0)?.Summary.SessionId;
        var ids = usable.Where(run => run.Summary.SessionId == session).Select(run => run.Id).ToList();
        var stored = await db.Runs.AsNoTracking().Where(run => ids.Contains(run.Id)).OrderBy(run => run.StartedAt).ToListAsync();

        List<WhatIfRun> runs = [];
        foreach (var run in stored)
        {
            var folder = await files.OpenAsync(run);
            if (folder.Header is { Rule: var rule } && run.DecoderId == decoder.Id)
            {
                runs.Add(new(folder.ReadSteps(), folder.ReadLog(), rule is null ? decoder.Rule : StoredJson.Read<RuleSettings>(rule.Value), Seen: false));
            }
            else if (decoder.CannotRunOn(folder.Header.Eeg.Channels, folder.Header.Eeg.SampleRateHz) is null && folder.Load() is var recording)
            {
                runs.Add(new(SignalChain.Decode(decoder, recording, !history.Prescription.LockAdaptation), folder.ReadLog(), null, Proposals.HasSeen(decoder, recording)));
            }
        }

        return runs.Count == 0 ? null : new(stored[0].StartedAt, runs);
    }

    public List<ReplayedTrial> Replay(RuleSettings rule) => [.. runs.SelectMany(run => CommandReplay.Trials(rule, run.Steps, run.Trials))];

    public ReplayTally Tally(RuleSettings rule) => ReplayTally.Of(Replay(rule).Select(trial => (trial.Outcome, trial.Seconds, trial.CutShort)));

    /// <summary>Of the last run with cued commands; a whole session's curves would hide each other.</summary>
    public List<EvidenceCurve> Curves(RuleSettings rule)
    {
        var run = runs.LastOrDefault(one => one.Trials.Any(trial => trial.Class != Intent.Rest)) ?? runs[^1];
        return [.. CommandReplay.Trials(rule, run.Steps, run.Trials).Select(trial => RunAnalysis.CurveOf(rule, run.Steps, trial.Trial, trial.Outcome))];
    }
}

/// <param name="Used">The settings that the run began with; null if another decoder ran it, so that it was decoded again.</param>
/// <param name="Seen">Whether the decoder was trained on it.</param>
internal sealed record WhatIfRun(StepSeries Steps, IReadOnlyList<LogEntry> Log, RuleSettings? Used, bool Seen)
{
    public IReadOnlyList<LoggedTrial> Trials { get; } = LoggedTrial.In(Log).FindAll(trial => trial.Outcome is not (Outcomes.Void or Outcomes.Recorded));
}

/// <param name="Unknown">Trials whose recording ended before these settings gave a command.</param>
internal sealed record ReplayTally(int Hits, int Misses, int Timeouts, int Unknown, double? SecondsToCommand, double? FalseCommandsPerMinute)
{
    public int Trials => Hits + Misses + Timeouts + Unknown;

    public static ReplayTally Of(IEnumerable<(string Outcome, double Seconds, bool CutShort)> trials)
    {
        var ended = trials.ToLookup(trial => trial.Outcome);
        var rest = ended[Outcomes.Still].Concat(ended[Outcomes.FalseCommand]).Sum(trial => trial.Seconds);
        return new(
            ended[Outcomes.Hit].Count(),
            ended[Outcomes.Miss].Count(),
            ended[Outcomes.Timeout].Count(trial => !trial.CutShort),
            ended[Outcomes.Timeout].Count(trial => trial.CutShort),
            ended[Outcomes.Hit].Average(trial => (double?)trial.Seconds),
            rest > 0 ? ended[Outcomes.FalseCommand].Count() * 60 / rest : null);
    }
}
