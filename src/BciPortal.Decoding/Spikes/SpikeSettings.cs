namespace BciPortal.Decoding;

/// <summary>The two ways from decision values to probabilities.</summary>
internal enum SvmProbabilities
{
    Platt,
    Empirical,
}

/// <summary>The settings of <c>spikes</c>.</summary>
internal sealed record SpikeSettings
{
    public double WindowSeconds { get; init; } = 1;

    public SvmProbabilities Probabilities { get; init; }

    /// <summary>The values of C to try.</summary>
    public IReadOnlyList<double> Costs { get; init; } = [1, 10, 100];

    /// <summary>The values of γ to try, for features whose variances sum to 1.</summary>
    public IReadOnlyList<double> Gammas { get; init; } = [0.25, 0.5, 1, 2, 4];

    public int Folds { get; init; } = 10;

    /// <summary>The windows that the machines learn from, shared equally among the classes. Training time grows with its square.</summary>
    public int MostWindows { get; init; } = 800;

    /// <summary>The synthetic positives of each class, for empirical probabilities.</summary>
    public int SyntheticPositives { get; init; } = 1000;

    internal string? Fault => this switch
    {
        { WindowSeconds: not (>= 0.125 and <= 4) } => "window-seconds",
        _ when !Enum.IsDefined(Probabilities) => "probabilities",
        _ when Costs.Count is 0 or > 32 || !Costs.All(cost => cost is >= 1e-4 and <= 1e5) => "costs",
        _ when Gammas.Count is 0 or > 32 || !Gammas.All(gamma => gamma is >= 1e-5 and <= 1e3) => "gammas",
        { Folds: < 2 or > 100 } => "folds",
        { MostWindows: < 4 * DecoderDocument.MostClasses or > SvmClassifier.MostVectors } => "most-windows",
        { SyntheticPositives: < 10 or > 100_000 } => "synthetic-positives",
        _ => null,
    };
}
