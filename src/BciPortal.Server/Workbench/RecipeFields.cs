using System.Text.Json;
using System.Text.Json.Nodes;
using BciPortal.Activities;
using BciPortal.Decoding;
using BciPortal.Signals;

namespace BciPortal.Server;

/// <summary>The recipes' settings that the workbench offers. The command line has them all.</summary>
internal static class RecipeFields
{
    public static string RecipeOf(string? paradigm) => paradigm switch
    {
        ActivityKinds.Maze => BandPowerRecipe.Name,
        ActivityKinds.Hand => ApnnRecipe.Name,
        ActivityKinds.Lights => SpikesRecipe.Name,
        ActivityKinds.Rhythm => ReadinessRecipe.Name,
        _ => Trainer.Recipes[0],
    };

    public static IReadOnlyList<Setting> Of(string recipe) => recipe switch
    {
        BandPowerRecipe.Name => [Window("bandPower", 0.25), new Setting.Choice("bandPower.derivation", "derivation", Setting.NamesOf<Derivation>())],
        ApnnRecipe.Name =>
        [
            new Setting.Choice("apnn.classifier", "alternative", Setting.NamesOf<ComparedClassifier>()),
            Window("apnn", 0.25),
            new Setting.Switch("apnn.tune"),
            new Setting.Switch("apnn.cancelBlinks"),
            new Setting.Switch("apnn.leftHanded"),
        ],
        SpikesRecipe.Name => [new Setting.Choice("spikes.probabilities", "alternative", Setting.NamesOf<SvmProbabilities>()), Window("spikes", 0.125)],
        ReadinessRecipe.Name =>
        [
            new Setting.Choice("readiness.scheme", "scheme", Setting.NamesOf<MulticlassScheme>()),
            new Setting.Choice("readiness.onsets", "onsets", Setting.NamesOf<OnsetSource>()),
            Window("readiness", 0.25),
            new Setting.Switch("readiness.regressEog"),
        ],
        _ => [],
    };

    public static bool HasAlternatives(string recipe) => new RecipeSettings().For(recipe) is { } settings && Comparison.Alternatives(settings).Any();

    /// <summary>The defaults, but for what a prescription has chosen.</summary>
    public static JsonObject Prescribed(ParadigmPlan plan)
    {
        RecipeSettings settings = new()
        {
            BandPower = new(),
            Apnn = new() { LeftHanded = plan.Hand.Side == Intent.Left },
            Spikes = new() { Probabilities = plan.Lights.Empirical ? SvmProbabilities.Empirical : SvmProbabilities.Platt },
            Readiness = new() { Onsets = plan.Rhythm.Onsets is { } source ? Enum.Parse<OnsetSource>(source.ToString()) : default },
        };
        var fields = JsonSerializer.SerializeToNode(settings, StoredJson.Compact)!.AsObject();
        Setting.Set(fields, "readiness.scheme", plan.Rhythm.Scheme);
        return fields;
    }

    private static Setting.Number Window(string part, double shortest) => new($"{part}.windowSeconds", shortest, 4, Step: 0);
}
