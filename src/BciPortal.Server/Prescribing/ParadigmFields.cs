using BciPortal.Activities;
using BciPortal.Signals;

namespace BciPortal.Server;

/// <summary>The paradigms' part of a prescription, field by field.</summary>
internal static class ParadigmFields
{
    public static Setting Activity { get; } = new Setting.Choice("paradigm.activity", "paradigm", ActivityKinds.Paradigms) { Optional = true };

    /// <summary>Every field, for naming a change.</summary>
    public static IEnumerable<Setting> All => ActivityKinds.Paradigms.SelectMany(activity => Usual(activity).Concat(Further(activity))).Prepend(Activity);

    /// <summary>What most prescriptions of a paradigm set.</summary>
    public static IReadOnlyList<Setting> Usual(string activity) =>
    [
        new Setting.Number("paradigm.runs", activity == ActivityKinds.Rhythm ? 0 : 1, 100) { Optional = true, Usual = ParadigmPlan.UsualRuns(activity) },
        .. ActivityKinds.CalibrationOf(activity) is null
            ? (Setting[])[]
            : [new Setting.Number("paradigm.calibrationRuns", 1, 100) { Optional = true, Usual = ParadigmPlan.UsualCalibrationRuns(activity) }],
        .. activity switch
        {
            ActivityKinds.Maze => (Setting[])
            [
                new Setting.Number("paradigm.maze.calibrationTrialsPerClass", 1, 1000),
                new Setting.Number("paradigm.maze.legs", 1, 20),
                new Setting.Number("paradigm.maze.commandsPerLeg", 1, 30),
                new Setting.Switch("paradigm.maze.selfTuning"),
                new Setting.Switch("paradigm.maze.scored"),
                new Setting.Switch("paradigm.maze.rocStart"),
            ],
            ActivityKinds.Hand =>
            [
                new Setting.Choice("paradigm.hand.side", "class", [Intent.Right, Intent.Left]),
                new Setting.Number("paradigm.hand.trials", 1, 100),
                new Setting.Switch("paradigm.hand.adaptive"),
            ],
            ActivityKinds.Lights =>
            [
                new Setting.Number("paradigm.lights.trainingTrials", 10, 1000),
                new Setting.Number("paradigm.lights.trials", 1, 1000),
                new Setting.Switch("paradigm.lights.filter"),
                new Setting.Switch("paradigm.lights.empirical"),
            ],
            _ =>
            [
                new Setting.Number("paradigm.rhythm.notes", 2, 1000),
                new Setting.Choice("paradigm.rhythm.onsets", "onsets", Setting.NamesOf<StrokeSource>()) { Optional = true },
                new Setting.Choice("paradigm.rhythm.scheme", "scheme", ["hierarchical", "one-vs-rest", "one-vs-one", "universum", "combined"]),
                new Setting.Choices("paradigm.conditions", "mode", Setting.NamesOf<RhythmCondition>()),
            ],
        },
    ];

    /// <summary>Its times, which the published defaults settle.</summary>
    public static IReadOnlyList<Setting> Further(string activity) => activity switch
    {
        ActivityKinds.Maze => [Seconds("maze.move", 0.25, 30), Seconds("maze.longestLeg", 10, 3600)],
        ActivityKinds.Hand =>
        [
            Seconds("hand.relax", 2, 60), Seconds("hand.fall", 0.5, 60), Seconds("hand.close", 2, 60), Seconds("hand.open", 2, 60), Seconds("hand.break", 0.5, 60),
            new Setting.Number("paradigm.hand.steps", 1, 100),
            new Setting.Number("paradigm.hand.restSeconds", 0, 3600),
        ],
        ActivityKinds.Lights => [Seconds("lights.wait", 0.5, 60), Seconds("lights.hold", 0.25, 60), Seconds("lights.timeout", 1, 600)],
        _ =>
        [
            new Setting.Number("paradigm.rhythm.patternNotes", 1, 16),
            Seconds("rhythm.note", 1.5, 10),
            Seconds("rhythm.tolerance", 0.1, 2.5),
            new Setting.Number("paradigm.rhythm.amplifierDelayMilliseconds", 0, 500, Step: 0),
            new Setting.Name("paradigm.rhythm.leftEmg"),
            new Setting.Name("paradigm.rhythm.rightEmg"),
        ],
    };

    private static Setting.Number Seconds(string name, double min, double max) => new($"paradigm.{name}Seconds", min, max, Step: 0);
}
