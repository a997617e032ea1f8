using BciPortal.Signals;

namespace BciPortal.Activities;

/// <summary>The paradigm that fills the day in the feedback bar's place, prescribed or chosen from the course's offers.</summary>
/// <param name="HasDecoder">Whether one for it is in force, pushed or trained at home.</param>
/// <param name="TrainingFailedAt">When training for it last fell short; its calibration starts again from there.</param>
internal sealed record Road(string Activity, bool HasDecoder, DateTimeOffset? TrainingFailedAt = null);

/// <summary>The day's plan on such a road: whatever calibration is missing, then training, then the activity.</summary>
internal static class ParadigmDay
{
    /// <summary>The times of Tsui and Gan, 2007: the arrow at 3 s, imagery until 8 s, and a gap of 2 to 3 s.</summary>
    private static readonly TrialSettings MazeTrials = new()
    {
        Classes = [Intent.Left, Intent.Right],
        TrialsPerClass = 20,
        Driven = true,
        CrossSeconds = 1,
        CueSeconds = 1,
        FeedbackSeconds = 4,
        ShortestBreakSeconds = 4,
        LongestBreakSeconds = 5,
    };

    public static DayPlan For(CourseFacts facts, Today today, Road road)
    {
        var (prescription, plan, activity) = (facts.Prescription, facts.Prescription.Paradigm, road.Activity);
        var counted = Course.Counted(facts).FindAll(today.Weighs);
        var done = counted.FindAll(run => run.StartedAt >= today.Start && ActivityKinds.ParadigmOf(run.Activity) == activity && IsWhole(run));
        var runs = plan.Runs ?? ParadigmPlan.UsualRuns(activity);
        var onlyRecords = ActivityKinds.CalibrationOf(activity) is not null
            && (prescription.Stage == Stage.Calibration || (activity == ActivityKinds.Rhythm && (runs == 0 || plan.LiveCondition() is null)));

        var recorded = onlyRecords ? done : counted.FindAll(run => IsWhole(run) && !(run.StartedAt < road.TrainingFailedAt));
        var blocks = Calibrations(prescription, activity, today.Slower).ToList();
        List<PlannedRun> wanted =
        [
            .. blocks.Where(block => onlyRecords || !road.HasDecoder || (block.Settings is RhythmSettings song && song.Condition != plan.LiveCondition()))
                .SelectMany(block => DayPlan.Repeat(block, (plan.CalibrationRuns ?? ParadigmPlan.UsualCalibrationRuns(activity)) - recorded.Count(run => Serves(run, block)))),
        ];
        var ready = !onlyRecords && (road.HasDecoder || blocks.Count == 0);
        var needsDecoder = !onlyRecords && !ready && wanted.Count == 0;
        var usual = ready ? Main(prescription, activity) : blocks[0];
        wanted.AddRange(DayPlan.Repeat(usual, ready ? runs - done.Count(run => run.Activity == activity) : 0));
        return DayPlan.Within(prescription, counted, today, wanted, usual, done.Count, needsDecoder);
    }

    /// <summary>Whether training for a paradigm learns from a run. The maze takes the course's own calibration too.</summary>
    public static bool Trains(RunSummary run, string activity, ParadigmPlan plan) => activity switch
    {
        ActivityKinds.Maze => run is { Activity: ActivityKinds.MazeCalibration or ActivityKinds.Calibration, Score.Recorded: > 0 },
        ActivityKinds.Rhythm => run is { Activity: ActivityKinds.RhythmCalibration, Rhythm: { Onsets: > 0 } song } && song.Condition == plan.LiveCondition(),
        _ => run.Activity == ActivityKinds.CalibrationOf(activity) && run.Score.Recorded > 0,
    };

    private static bool IsWhole(RunSummary run) => run.Activity switch
    {
        ActivityKinds.Calibration or ActivityKinds.MazeCalibration => Course.IsWhole(run) && run.Score.Recorded > 0,
        // A trial of five lights is four stretches, and half of the published hundred are worth training on.
        ActivityKinds.LightsCalibration => run.Score.Recorded >= (run.Ending == Endings.Finished ? 1 : 200),
        _ => run.Ending == Endings.Finished,
    };

    private static bool Serves(RunSummary run, PlannedRun block) => block.Settings switch
    {
        RhythmSettings song => run.Activity == block.Activity && run.Rhythm?.Condition == song.Condition,
        TrialSettings => run.Activity is ActivityKinds.MazeCalibration or ActivityKinds.Calibration,
        _ => run.Activity == block.Activity,
    };

    private static IEnumerable<PlannedRun> Calibrations(Prescription prescription, string activity, bool slower)
    {
        var (plan, trials) = (prescription.Paradigm, MazeTrials with { TrialsPerClass = prescription.Paradigm.Maze.CalibrationTrialsPerClass });
        trials = slower ? trials.Slower() : trials;
        return activity switch
        {
            ActivityKinds.Maze => [new(ActivityKinds.MazeCalibration, trials, trials.ExpectedSeconds())],
            ActivityKinds.Lights => [new(ActivityKinds.LightsCalibration, plan.Lights, plan.Lights.ExpectedSeconds(training: true))],
            ActivityKinds.Rhythm => plan.Conditions.Select(condition => new PlannedRun(ActivityKinds.RhythmCalibration, plan.Rhythm with { Condition = condition }, plan.Rhythm.ExpectedSeconds())),
            _ => [],
        };
    }

    private static PlannedRun Main(Prescription prescription, string activity)
    {
        var (plan, adapt) = (prescription.Paradigm, !prescription.LockAdaptation);
        return activity switch
        {
            ActivityKinds.Maze => new(activity, plan.Maze with { Adapt = adapt }, plan.Maze.ExpectedSeconds()),
            ActivityKinds.Hand => new(activity, plan.Hand with { Adapt = adapt && plan.Hand.Adaptive }, plan.Hand.ExpectedSeconds()),
            ActivityKinds.Lights => new(activity, plan.Lights with { Adapt = adapt }, plan.Lights.ExpectedSeconds(training: false)),
            _ => new(activity, plan.Rhythm with { Adapt = adapt, Condition = plan.LiveCondition()!.Value }, plan.Rhythm.ExpectedSeconds()),
        };
    }
}
