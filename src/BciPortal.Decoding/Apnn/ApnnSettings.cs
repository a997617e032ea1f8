using BciPortal.Signals;

namespace BciPortal.Decoding;

/// <summary>The classifiers of the published comparison.</summary>
internal enum ComparedClassifier
{
    Apnn,
    Lda,
    Qda,
    Mixture,
}

/// <summary>How the network's features are scaled.</summary>
internal enum FeatureScaling
{
    /// <summary>Each to unit variance, as published.</summary>
    Standard,

    /// <summary>Onto the axes of an LDA, so that what tells nothing of the class does not drown what does.</summary>
    Discriminant,
}

/// <summary>The recursion of the adaptive probabilistic neural network. The defaults are the published ones.</summary>
internal sealed record NetworkSettings
{
    /// <summary>The n-th kernel's width is this times n to the power of −<see cref="WidthExponent"/>.</summary>
    public double Width { get; init; } = 5;

    public double WidthExponent { get; init; } = 0.35;

    /// <summary>The n-th sample enters with the weight n to the power of minus this.</summary>
    public double RateExponent { get; init; } = 0.5;

    public FeatureScaling Scaling { get; init; }

    /// <summary>Whether each class's density is divided by its total weight. Otherwise the class that was learnt last is favoured.</summary>
    public bool Balanced { get; init; }

    /// <summary>Where n stops growing, so that a network that is months old can still learn.</summary>
    public int Horizon { get; init; } = 5000;

    /// <summary>For each class; beyond it the oldest goes.</summary>
    public int MostKernels { get; init; } = 1000;

    /// <summary>A kernel goes once its weight is this small beside the newest of its class.</summary>
    public double Vanished { get; init; } = 1e-6;

    internal bool IsSane => Enum.IsDefined(Scaling) && this is
    { Width: >= 0.01 and <= 1000, WidthExponent: >= 0 and <= 1, RateExponent: >= 0.1 and <= 1, Horizon: >= 10, MostKernels: >= 10 and <= 20_000, Vanished: >= 0 and <= 0.1 };
}

/// <summary>The settings of <c>apnn</c>, and of a blank decoder.</summary>
internal sealed record ApnnSettings
{
    /// <summary>Empty takes the published ones; see <see cref="BandsFor"/>.</summary>
    public IReadOnlyList<Band> Bands { get; init; } = [];

    public double WindowSeconds { get; init; } = 1;

    /// <summary>With one command: F4 and C4 rather than F3 and C3.</summary>
    public bool LeftHanded { get; init; }

    /// <summary>Whether blinks are cancelled, where the cap has a sensor on the forehead.</summary>
    public bool CancelBlinks { get; init; } = true;

    public BlinkSettings Blinks { get; init; } = new();

    public NetworkSettings Network { get; init; } = new();

    /// <summary>Whether the network's scaling, rate and width may leave <see cref="Network"/> for better ones. False keeps the published method.</summary>
    public bool Tune { get; init; } = true;

    public ComparedClassifier Classifier { get; init; }

    /// <summary>The Gaussians of each class in a mixture.</summary>
    public int Components { get; init; } = 2;

    /// <summary>Of the covariances of LDA, QDA and the mixture.</summary>
    public double Shrinkage { get; init; } = 0.01;

    internal string? Fault => this switch
    {
        _ when Bands.Count > 0 && !Band.AreSane(Bands) => "bands",
        _ when !Enum.IsDefined(Classifier) => "classifier",
        { WindowSeconds: not (>= 0.25 and <= 4) } => "window-seconds",
        { Blinks.IsSane: false } => "blinks",
        { Network.IsSane: false } => "network",
        { Components: < 1 or > GaussianClassifier.MostComponents } => "components",
        { Shrinkage: not (>= 0 and <= 1) } => "shrinkage",
        _ => null,
    };

    /// <summary>For one command, the bands of the hand. For several, those of the comparison: theta, and lower and upper alpha and beta.</summary>
    public IReadOnlyList<Band> BandsFor(IEnumerable<string> classes) => Bands.Count > 0 ? Bands : RuleSettings.CommandsOf(classes).Count() == 1
        ? [new(4, 8), new(8, 14), new(15, 24), new(25, 32), new(33, 40)]
        : [new(4, 8), new(8, 10), new(10, 13), new(13, 20), new(20, 30)];
}
