using BciPortal.Signals;

namespace BciPortal.Decoding;

/// <summary>How probabilities become commands. The defaults are the published ones.</summary>
internal sealed record RuleSettings
{
    public const string Accumulate = "accumulate";
    public const string Dynamic = "dynamic";

    /// <summary>One step easier or harder scales a threshold's log odds by this.</summary>
    private const double AdjustmentFactor = 1.18;

    public string Kind { get; init; } = Accumulate;

    /// <summary>
    /// A probability for each command; higher is harder. <c>accumulate</c> fires when the evidence passes it.
    /// <c>dynamic</c> holds still under a steady probability below it.
    /// </summary>
    public IReadOnlyDictionary<string, double> Thresholds { get; init; } = new Dictionary<string, double>();

    /// <summary><c>accumulate</c>: α, the share of the evidence that a step keeps.</summary>
    public double Smoothing { get; init; } = 0.96;

    /// <summary><c>accumulate</c>: a step whose largest probability is at most this is ignored.</summary>
    public double Rejection { get; init; } = 0.6;

    /// <summary><c>dynamic</c>: χ, the integrator's speed.</summary>
    public double Speed { get; init; } = 1;

    /// <summary><c>dynamic</c>: ω, half the width of the valley that holds the evidence at rest.</summary>
    public double ValleyWidth { get; init; } = 0.3;

    /// <summary><c>dynamic</c>: ψ, the valley's pull.</summary>
    public double ValleyDepth { get; init; } = 0.1;

    /// <summary><c>dynamic</c>: φ, the weight of that pull against the decoder's push.</summary>
    public double FreeShare { get; init; } = 0.6;

    /// <summary>The number of classes, rest included. Evidence starts at its inverse, and no threshold may lie that low.</summary>
    public int ClassCount { get; init; } = 2;

    internal double Neutral => Kind == Dynamic ? 0.5 : 1.0 / ClassCount;

    public static RuleSettings Published(string kind, IReadOnlyList<string> classes) => new()
    {
        Kind = kind,
        ClassCount = classes.Count,
        Thresholds = CommandsOf(classes).ToDictionary(name => name, _ => kind == Dynamic ? DynamicRule.PublishedThreshold : 0.85),
    };

    public static IEnumerable<string> CommandsOf(IEnumerable<string> classes) => classes.Where(name => name != Intent.Rest);

    /// <summary>The same rule with one command made harder, or easier for negative steps. An unknown class changes nothing.</summary>
    public RuleSettings Adjusted(string className, int steps) => steps != 0 && Thresholds.TryGetValue(className, out var threshold)
        ? With(className, ThresholdAt(LevelOf(threshold) * Math.Pow(AdjustmentFactor, steps)))
        : this;

    public RuleSettings With(string className, double threshold) =>
        this with { Thresholds = new Dictionary<string, double>(Thresholds) { [className] = threshold } };

    /// <summary>A threshold's log odds above the neutral evidence.</summary>
    public double LevelOf(double threshold) => Math.Log(threshold / (1 - threshold) * (1 - Neutral) / Neutral);

    public double ThresholdAt(double level) => Math.Round(Math.Clamp(1 / (1 + (Math.Exp(-level) * (1 - Neutral) / Neutral)), Neutral + 0.001, 0.999), 4);

    /// <summary>What is wrong with these settings for a decoder's classes, as a clause; null if nothing is.</summary>
    public string? FaultFor(IReadOnlyList<string> classes)
    {
        var neutral = Kind == Dynamic ? 0.5 : 1.0 / classes.Count;
        return this switch
        {
            { Kind: not (Accumulate or Dynamic) } => $"the rule '{Kind}' is unknown, and the rules are {Accumulate} and {Dynamic}",
            { Kind: Dynamic } when CommandsOf(classes).Count() != 2 => "the rule dynamic needs exactly two commands",
            _ when CommandsOf(classes).FirstOrDefault(name => !(Thresholds.TryGetValue(name, out var value) && value > neutral && value < 1)) is { } name =>
                FormattableString.Invariant($"the rule has no threshold between {neutral:0.##} and 1 for {name}"),
            { Smoothing: >= 0 and < 1, Rejection: >= 0 and < 1, Speed: > 0 and <= 16, ClassCount: >= 2 and <= DecoderDocument.MostClasses }
                and { ValleyWidth: > 0 and < 0.5, ValleyDepth: >= 0 and <= 10, FreeShare: >= 0 and < 1 } => null,
            _ => "a setting of the rule is out of its range",
        };
    }
}
