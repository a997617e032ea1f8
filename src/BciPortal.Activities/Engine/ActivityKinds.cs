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

    /// <summary>A recording made elsewhere and uploaded to the portal; no laptop runs it.</summary>
    public const string Imported = "imported";

    public static IReadOnlyList<string> All { get; } = [Calibration, Online, Uncued];
}
