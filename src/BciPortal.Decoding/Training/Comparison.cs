using System.Text.Json;
using BciPortal.Signals;

namespace BciPortal.Decoding;

/// <summary>One of a recipe's published alternatives, cross-validated on the same folds as the others.</summary>
internal sealed record Comparison(string Name, int Trials, double Accuracy, double ChanceLevel, ControlVerdict Verdict)
{
    /// <summary>The four classifiers of <c>apnn</c> and its network as published, the two kinds of probability of <c>spikes</c>, or the five schemes of <c>readiness</c>; empty for another recipe.</summary>
    /// <exception cref="RefusedInputException">The recordings cannot be trained on.</exception>
    public static List<Comparison> Of(IReadOnlyList<Recording> recordings, TrainingOptions options, CancellationToken cancellation = default)
    {
        options = RecipeDefaults.For(recordings, options);
        return [.. Alternatives(options.Settings).Select(alternative =>
        {
            var training = Trainer.Train(recordings, options with { Settings = alternative.Settings }, null, cancellation).Training;
            return new Comparison(alternative.Name, training.Trials, training.Accuracy, training.ChanceLevel, training.Verdict);
        })];
    }

    public static IEnumerable<(string Name, RecipeSettings Settings)> Alternatives(RecipeSettings settings) => settings switch
    {
        { Apnn: { } apnn } =>
        [
            .. Each<ComparedClassifier>(classifier => new() { Apnn = apnn with { Classifier = classifier } }),
            ("apnn-published", new() { Apnn = apnn with { Classifier = ComparedClassifier.Apnn, Tune = false, Network = new() } }),
        ],
        { Spikes: { } spikes } => Each<SvmProbabilities>(way => new() { Spikes = spikes with { Probabilities = way } }),
        { Readiness: { } readiness } => Each<MulticlassScheme>(scheme => new() { Readiness = readiness with { Scheme = scheme } }),
        _ => [],
    };

    private static IEnumerable<(string, RecipeSettings)> Each<T>(Func<T, RecipeSettings> settings)
        where T : struct, Enum => Enum.GetValues<T>().Select(value => (JsonNamingPolicy.KebabCaseLower.ConvertName(value.ToString()), settings(value)));
}
