namespace BciPortal.Decoding;

/// <summary>How classifiers of two sides tell several commands and rest apart.</summary>
internal enum MulticlassScheme
{
    /// <summary>Movement or rest first, and then which movement.</summary>
    Hierarchical,

    OneVsRest,
    OneVsOne,

    /// <summary>Only the movements are told apart, with rest entered on both sides. Thresholds enclose rest.</summary>
    Universum,

    /// <summary>The hierarchical detector, and then the universum classifier.</summary>
    Combined,
}

/// <summary>What marks the moment of a stroke.</summary>
internal enum OnsetSource
{
    /// <summary>In the rhythm game: keys if they were pressed, else EMG if it shows the strokes, else the notes. In any other file, its events.</summary>
    Auto,

    Keys,

    /// <summary>The start of the muscle burst near each note or event.</summary>
    Emg,

    Notes,
}

/// <summary>The settings of <c>readiness</c>. All but the last two are the published ones.</summary>
internal sealed record ReadinessSettings
{
    public MulticlassScheme Scheme { get; init; }

    public OnsetSource Onsets { get; init; }

    public double WindowSeconds { get; init; } = 0.75;

    public double RateHz { get; init; } = 32;

    public double HighHz { get; init; } = 12;

    /// <summary>A rest window is shifted at random by up to this.</summary>
    public double RestShiftSeconds { get; init; } = RestWindows.ShiftSeconds;

    public bool RegressEog { get; init; } = true;

    /// <summary>Training drops a channel or a trial whose log variance lies this many standard deviations from the others'.</summary>
    public double OutlierDeviations { get; init; } = 3;

    public bool CommonAverage { get; init; } = true;

    /// <summary>The values of C to try, for features of unit variance.</summary>
    public IReadOnlyList<double> Costs { get; init; } = [0.00025, 0.001, 0.004, 0.016, 0.064];

    public int Folds { get; init; } = 10;

    /// <summary>The share of live windows that are rest.</summary>
    public double RestPrior { get; init; } = 0.9;

    public double RefractorySeconds { get; init; } = 0.75;

    /// <summary>Whether the channels are decorrelated, so that the penalty does not favour what they all share.</summary>
    public bool Whiten { get; init; } = true;

    /// <summary>Whether early points, where the potential is still small, are penalised more than late ones.</summary>
    public bool Taper { get; init; } = true;

    internal string? Fault => this switch
    {
        _ when !Enum.IsDefined(Scheme) => "scheme",
        _ when !Enum.IsDefined(Onsets) => "onsets",
        { WindowSeconds: not (>= 0.25 and <= 4) } => "window-seconds",
        { RateHz: not (>= 4 and <= 100) } => "rate-hz",
        _ when !(HighHz >= 1 && HighHz <= RateHz / 2) => "high-hz",
        { RestShiftSeconds: not (>= 0 and <= 10) } => "rest-shift-seconds",
        { OutlierDeviations: not (>= 1 and <= 1000) } => "outlier-deviations",
        _ when Costs.Count is 0 or > 32 || !Costs.All(cost => cost is >= 1e-6 and <= 1e3) => "costs",
        { Folds: < 2 or > 100 } => "folds",
        { RestPrior: not (> 0 and < 1) } => "rest-prior",
        { RefractorySeconds: not (>= 0 and <= RuleSettings.LongestSeconds) } => "refractory-seconds",
        _ => null,
    };
}
