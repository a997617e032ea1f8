using BciPortal.Decoding;
using BciPortal.Signals;

namespace BciPortal.Activities;

/// <summary>The settings of the four paradigms, and which of them takes the feedback bar's place in the day's plan.</summary>
internal sealed record ParadigmPlan
{
    /// <summary>One of <see cref="ActivityKinds.Paradigms"/>; null leaves the plan to the course, which may offer the maze and the hand.</summary>
    public string? Activity { get; init; }

    /// <summary>The runs of a day; null takes <see cref="UsualRuns"/>. With 0 the rhythm game only records, every day.</summary>
    public int? Runs { get; init; }

    /// <summary>The runs before training, for the rhythm game in each condition; null takes <see cref="UsualCalibrationRuns"/>.</summary>
    public int? CalibrationRuns { get; init; }

    /// <summary>The rhythm game records a block of songs in each, and then plays live in the first.</summary>
    public IReadOnlyList<RhythmCondition> Conditions { get; init; } = [RhythmCondition.Real];

    public MazeSettings Maze { get; init; } = new();

    public HandSettings Hand { get; init; } = new();

    public LightsSettings Lights { get; init; } = new();

    public RhythmSettings Rhythm { get; init; } = new();

    public static int UsualRuns(string activity) => activity switch { ActivityKinds.Hand => 10, ActivityKinds.Lights => 2, _ => 3 };

    public static int UsualCalibrationRuns(string activity) => activity switch { ActivityKinds.Maze => 6, ActivityKinds.Lights => 1, ActivityKinds.Rhythm => 3, _ => 0 };

    public static string RuleKindOf(string activity) =>
        activity switch { ActivityKinds.Hand => RuleSettings.Vote, ActivityKinds.Lights => RuleSettings.Markov, _ => RuleSettings.Dwell };

    /// <summary>Whether a decoder is of use to its own paradigm only, so that the course and the applications cannot take it.</summary>
    public static bool IsSpecial(string recipe, IReadOnlyList<string> classes) =>
        recipe is "spikes" or "readiness" || (recipe == "apnn" && RuleSettings.CommandsOf(classes).Count() < 2);

    /// <summary>Whether a pushed decoder can serve a paradigm.</summary>
    public bool Suits(string activity, string recipe, IReadOnlyList<string> classes) => activity switch
    {
        ActivityKinds.Hand => recipe == "apnn" && classes.ToHashSet().SetEquals([Hand.Side, Intent.Rest]),
        _ when !classes.Contains(Intent.Left) || !classes.Contains(Intent.Right) => false,
        ActivityKinds.Lights => recipe == "spikes" && classes.Contains(Intent.Rest),
        ActivityKinds.Rhythm => recipe == "readiness",
        // A decoder that is pushed for the feedback bar knows no rest, and would drive the maze by itself.
        _ => recipe == "bandpower" || (!IsSpecial(recipe, classes) && classes.Contains(Intent.Rest)),
    };

    /// <summary>The choices that a paradigm's decoder from home rests on. When they change, it needs another.</summary>
    /// <param name="pushedId">The prescription's decoder, if it <see cref="Suits"/> the paradigm.</param>
    public string? BasisOf(string activity, string? pushedId) => activity switch
    {
        ActivityKinds.Hand => pushedId ?? Hand.Side,
        ActivityKinds.Lights => Lights.Empirical ? "empirical" : "platt",
        ActivityKinds.Rhythm => $"{LiveCondition()}/{Rhythm.Scheme}/{Rhythm.Onsets}".TrimEnd('/').ToLowerInvariant(),
        _ => null,
    };

    /// <summary>The condition that the rhythm game trains on and plays live in; watching has no strokes to decode.</summary>
    public RhythmCondition? LiveCondition() => Conditions.Cast<RhythmCondition?>().FirstOrDefault(condition => condition != RhythmCondition.Watching);

    /// <summary>Compares the conditions by their content, so that a prescription equals its own copy.</summary>
    public bool Equals(ParadigmPlan? other) => other is not null && Conditions.SequenceEqual(other.Conditions)
        && (Activity, Runs, CalibrationRuns, Maze, Hand, Lights, Rhythm) == (other.Activity, other.Runs, other.CalibrationRuns, other.Maze, other.Hand, other.Lights, other.Rhythm);

    public override int GetHashCode() => HashCode.Combine(Activity, Runs, CalibrationRuns, Maze, Hand, Lights, Rhythm);

    public bool IsUsable() => this is { Runs: null or (>= 0 and <= 100), CalibrationRuns: null or (>= 1 and <= 100), Conditions.Count: > 0 }
        && (Activity is null || ActivityKinds.Paradigms.Contains(Activity))
        && Conditions.All(Enum.IsDefined) && Conditions.Distinct().Count() == Conditions.Count
        && Maze.IsUsable() && Hand.IsUsable() && Lights.IsUsable() && Rhythm.IsUsable();
}
