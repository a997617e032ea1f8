namespace BciPortal.Activities;

public enum RhythmCondition
{
    /// <summary>Strokes on a pad or a key.</summary>
    Real,

    /// <summary>Strokes in the air.</summary>
    Air,
    Imagined,
    Watching,
}

/// <summary>What says when a stroke began.</summary>
public enum StrokeSource
{
    Keys,
    Emg,

    /// <summary>The moment at which the note was seen to reach the line.</summary>
    Notes,
}

/// <summary>One song of the rhythm game.</summary>
internal sealed record RhythmSettings : ActivitySettings
{
    public RhythmCondition Condition { get; init; }

    /// <summary>Null takes keys for real strokes, EMG for those in the air where there is any, and else the notes.</summary>
    public StrokeSource? Onsets { get; init; }

    /// <summary>The notes that are played; each is shown once before.</summary>
    public int Notes { get; init; } = 70;

    public int PatternNotes { get; init; } = 5;

    /// <summary>From one note to the next. It leaves room for a window of rest between two strokes.</summary>
    public double NoteSeconds { get; init; } = 2;

    /// <summary>How far from its note a stroke or a command may lie; never more than a quarter of the time between two notes.</summary>
    public double ToleranceSeconds { get; init; } = 0.5;

    /// <summary>The EMG channels of the two arms; null takes the stream's first and second.</summary>
    public string? LeftEmg { get; init; }

    public string? RightEmg { get; init; }

    /// <summary>The amplifier's own delay from the scalp to the laptop, which no software can measure.</summary>
    public double AmplifierDelayMilliseconds { get; init; }

    /// <summary>The multiclass scheme for training at home.</summary>
    public string Scheme { get; init; } = "hierarchical";

    public bool IsUsable() => this is { Notes: >= 2 and <= 1000, PatternNotes: >= 1 and <= 16, NoteSeconds: >= 1.5 and <= 10, ToleranceSeconds: >= 0.1 and <= 2.5 }
        and { AmplifierDelayMilliseconds: >= 0 and <= 500, Scheme: "hierarchical" or "one-vs-rest" or "one-vs-one" or "universum" or "combined" }
        && Enum.IsDefined(Condition) && Enum.IsDefined(Onsets ?? default);

    /// <summary>The source of onsets in effect. With no movement only the notes can tell, and a stroke in the air presses no key.</summary>
    public StrokeSource SourceIn(RhythmCondition condition, IReadOnlyList<Signals.Channel> channels) => (condition, Onsets) switch
    {
        (RhythmCondition.Imagined or RhythmCondition.Watching, _) => StrokeSource.Notes,
        (RhythmCondition.Air, null or StrokeSource.Keys) => ArmMuscles.For(this, channels) is null ? StrokeSource.Notes : StrokeSource.Emg,
        _ => Onsets ?? StrokeSource.Keys,
    };

    public double ExpectedSeconds() => 2 * NoteSeconds * (Notes + Math.Ceiling((double)Notes / PatternNotes));
}
