namespace BciPortal.Activities;

/// <summary>The activities that this version can run. Run folders and the hub carry these names.</summary>
internal static class ActivityKinds
{
    /// <summary>Cued trials in which the bar is driven to the cued side.</summary>
    public const string Calibration = "calibration";

    /// <summary>Cued trials in which the bar follows the decoder.</summary>
    public const string Online = "online";

    /// <summary>No cues: the participant attends to a second task and sends nothing.</summary>
    public const string Uncued = "uncued";

    /// <summary>Daily use: the participant's own menu, and every application behind it.</summary>
    public const string Menu = "menu";

    /// <summary>The copy-spelling test.</summary>
    public const string Speller = "speller";

    /// <summary>The four-target test, by BCI with shared control.</summary>
    public const string Robot = "robot";

    /// <summary>The four-target test, by buttons without shared control.</summary>
    public const string RobotByButtons = "robot-buttons";

    /// <summary>Calibrates a muscle as a switch.</summary>
    public const string Twitch = "twitch";

    public const string Maze = "maze";

    /// <summary>Cued trials of the two hands, with the maze's own times.</summary>
    public const string MazeCalibration = "maze-calibration";

    public const string Hand = "hand";

    public const string Lights = "lights";

    /// <summary>Five lights with cued presses.</summary>
    public const string LightsCalibration = "lights-calibration";

    /// <summary>A song that the decoder plays.</summary>
    public const string Rhythm = "rhythm";

    /// <summary>A song that is recorded with its onsets.</summary>
    public const string RhythmCalibration = "rhythm-calibration";

    /// <summary>A recording made elsewhere and uploaded to the portal; no laptop runs it.</summary>
    public const string Imported = "imported";

    /// <summary>The runs in which the participant depends on the BCI, even to call someone.</summary>
    public static IReadOnlyList<string> Applications { get; } = [Menu, Speller, Robot, RobotByButtons];

    /// <summary>The activities that have a recipe, a rule and scores of their own.</summary>
    public static IReadOnlyList<string> Paradigms { get; } = [Maze, Hand, Lights, Rhythm];

    public static IReadOnlyList<string> All { get; } =
        [Calibration, Online, Uncued, .. Applications, Twitch, .. Paradigms, MazeCalibration, LightsCalibration, RhythmCalibration];

    /// <summary>The paradigm that a run or its calibration belongs to; null for any other.</summary>
    public static string? ParadigmOf(string kind) => Paradigms.FirstOrDefault(paradigm => kind == paradigm || kind == CalibrationOf(paradigm));

    /// <summary>Null for the hand, which needs none.</summary>
    public static string? CalibrationOf(string paradigm) =>
        paradigm switch { Maze => MazeCalibration, Lights => LightsCalibration, Rhythm => RhythmCalibration, _ => null };

    /// <summary>Whether free writing can happen in such a run, so that only its counts may leave the laptop.</summary>
    public static bool IsPrivate(string kind) => kind == Menu;

    /// <summary>Whether most of such a run is spent sending nothing: daily use, and the practice for it.</summary>
    public static bool IsMostlyRest(string kind) => kind is Menu or Uncued;

    /// <summary>Whether the log's trials tell all the times at which the rule listened.</summary>
    public static bool IsCued(string kind) => kind is Calibration or Online or Uncued or MazeCalibration;
}
