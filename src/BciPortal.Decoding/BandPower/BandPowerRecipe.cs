using System.Globalization;
using BciPortal.Signals;

namespace BciPortal.Decoding;

/// <summary>The settings of <c>bandpower</c>. Each list of bands starts with the published ones.</summary>
internal sealed record BandPowerOptions
{
    /// <summary>One of these is chosen for the person.</summary>
    public IReadOnlyList<Band> MuBands { get; init; } = [new(11, 14), new(8, 11), new(9, 13)];

    /// <summary>One of these is chosen for the person.</summary>
    public IReadOnlyList<Band> BetaBands { get; init; } = [new(15, 30), new(15, 25), new(20, 30)];

    public double WindowSeconds { get; init; } = 1;

    /// <summary>Whether to use FCx − CPx over C3, C1, Cz, C2 and C4 where the cap has them. Otherwise a Laplacian is used.</summary>
    public bool Bipolar { get; init; } = true;

    public double Shrinkage { get; init; } = 0.05;

    internal string? Fault => this switch
    {
        _ when !Band.AreSane(MuBands, most: 8) => "mu-bands",
        _ when !Band.AreSane(BetaBands, most: 8) => "beta-bands",
        { WindowSeconds: not (>= 0.25 and <= 4) } => "window-seconds",
        { Shrinkage: not (>= 0 and <= 1) } => "shrinkage",
        _ => null,
    };
}

/// <summary>Log power in two bands chosen for the person, and an LDA for each command against all else (Tsui and Gan, 2007).</summary>
internal sealed class BandPowerRecipe : Recipe
{
    public const string Name = "bandpower";

    private static readonly string[] Sites = ["3", "1", "z", "2", "4"];

    private readonly BandPowerOptions _settings;

    public BandPowerRecipe(TrainingPlan plan)
    {
        _settings = plan.Options.Settings.BandPower ?? new();
        var pairs = Pairs(plan);
        var channels = plan.Channels.ToList();
        Features = new()
        {
            WindowSteps = plan.WindowSteps,
            Bands = [.. _settings.MuBands, .. _settings.BetaBands],
            Derivations = pairs.Length > 0
                ? [.. pairs.Select(pair => Array.ConvertAll(pair, name => channels.IndexOf(name)))]
                : [.. Laplacian.Neighbours(channels).Select((neighbours, channel) => (int[])[channel, .. neighbours])],
        };
    }

    public override BandPowerSettings Features { get; }

    public static TrainingPlan Shape(TrainingPlan plan, IReadOnlyList<Recording> recordings) => plan with
    {
        Channels = Pairs(plan) is [_, ..] pairs ? [.. pairs.SelectMany(pair => pair)] : plan.Channels,
        WindowSteps = plan.StepsOf((plan.Options.Settings.BandPower ?? new()).WindowSeconds),
    };

    public override Classifier Fit(IReadOnlyList<TrainingTrial> trials, IReadOnlyList<string> classes)
    {
        ClassMoments[] moments = [.. classes.Select(name => ClassMoments.Of(Vectors.Typical([.. trials.Where(trial => trial.Class == name).SelectMany(trial => trial.Features)])))];

        // Every choice has as many features as any other, so their distances on the training part can be compared.
        var (selected, fits) = (
            from mu in Enumerable.Range(0, _settings.MuBands.Count)
            from beta in Enumerable.Range(_settings.MuBands.Count, _settings.BetaBands.Count)
            let features = (int[])[.. FeaturesOf(mu), .. FeaturesOf(beta)]
            let narrowed = Array.ConvertAll(moments, one => one.Only(features))
            select (features, Fits: classes.Select((_, which) => LinearDiscriminant.AgainstOthers(narrowed, which, _settings.Shrinkage)).ToArray()))
            .MaxBy(choice => choice.Fits.Sum(fit => fit.Distance));

        // With rest at zero, a command's odds against rest are its own LDA's odds against all else.
        float[][] weights = [.. classes.Select(_ => new float[Features.Length(0)])];
        var intercepts = new float[classes.Count];
        foreach (var (which, fit) in fits.Index().Where(fit => classes[fit.Index] != Intent.Rest))
        {
            intercepts[which] = fit.Intercept;
            for (var place = 0; place < selected.Length; place++)
            {
                weights[which][selected[place]] = fit.Weights[place];
            }
        }

        return new LinearClassifier(weights, intercepts);
    }

    /// <summary>Drops the bands that were not chosen, so that they cost nothing live.</summary>
    public override DecoderDocument Finish(DecoderDocument document, IReadOnlyList<TrainingTrial> trials)
    {
        var (weights, intercepts) = (LinearClassifier)document.Classifier;
        int Chosen(int first, int count) => Enumerable.Range(first, count).FirstOrDefault(band => weights.Any(row => FeaturesOf(band).Any(feature => row[feature] != 0)), first);
        int[] chosen = [Chosen(0, _settings.MuBands.Count), Chosen(_settings.MuBands.Count, _settings.BetaBands.Count)];
        var narrowed = document with
        {
            Features = Features with { Bands = [.. chosen.Select(band => Features.Bands[band])] },
            Classifier = new LinearClassifier([.. weights.Select(row => chosen.SelectMany(FeaturesOf).Select(feature => row[feature]).ToArray())], intercepts),
        };
        return Saying(
            Preferring(narrowed, RuleSettings.Dwell),
            new Reason("trained-bandpower", [.. chosen.Select(band => string.Create(CultureInfo.InvariantCulture, $"{Features.Bands[band].LowHz}–{Features.Bands[band].HighHz}"))]));
    }

    /// <summary>The bipolar pairs. None unless both hands' areas have one, or if channels were named that are in no pair.</summary>
    private static string[][] Pairs(TrainingPlan plan)
    {
        string[][] pairs = [.. Sites.Select(site => (string[])["FC" + site, "CP" + site]).Where(pair => pair.All(plan.Channels.Contains))];
        return (plan.Options.Settings.BandPower ?? new()).Bipolar
            && (plan.Options.Channels is null ? pairs is [["FC3", _], .., ["FC4", _]] : 2 * pairs.Length == plan.Channels.Count) ? pairs : [];
    }

    private IEnumerable<int> FeaturesOf(int band) => Enumerable.Range(band * Features.Derivations.Count, Features.Derivations.Count);
}
