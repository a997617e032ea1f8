using System.Text.Json;
using System.Text.Json.Nodes;
using BciPortal.Activities;
using BciPortal.Decoding;
using BciPortal.Signals;
using BciPortal.Ui;

namespace BciPortal.Server.Tests;

public sealed class ParadigmFormTests
{
    [Fact]
    public void EveryFieldOfAPrescriptionHasWordsAndTakesOnlyWhatALaptopCanRun() => Assert.All(ParadigmFields.All.SelectMany(Extremes), field =>
    {
        var values = PrescriptionFields.Fields(new());
        Setting.Set(values, field.Setting.Path, field.Value);

        var prescription = PrescriptionFields.From(values);

        Assert.True(prescription.Paradigm.IsUsable());
        Assert.Equal(field.Value.ToJsonString(), field.Setting.In(PrescriptionFields.Fields(prescription))?.ToJsonString());
        Assert.Contains($"prescription.{field.Setting.Path}", Words.Catalogue.Keys);
    });

    [Fact]
    public void EveryFieldOfARecipeHasWordsAndTakesOnlyWhatTrainingAccepts() => Assert.All(Trainer.Recipes.SelectMany(RecipeFields.Of).SelectMany(Extremes), field =>
    {
        var values = RecipeFields.Prescribed(new());
        Setting.Set(values, field.Setting.Path, field.Value);

        var settings = values.Deserialize<RecipeSettings>(StoredJson.Compact)!;

        Assert.Null(settings.Fault);
        Assert.Equal(field.Value.ToJsonString(), field.Setting.In(JsonSerializer.SerializeToNode(settings, StoredJson.Compact)!.AsObject())?.ToJsonString());
        Assert.Contains($"recipe.{field.Setting.Path}", Words.Catalogue.Keys);
    });

    [Fact]
    public void TwoExpertsWhoChangeDifferentSettingsOfOneParadigmKeepBoth()
    {
        Prescription mine = new() { Paradigm = new() { Maze = new() { Legs = 5 } } }, theirs = new() { Paradigm = new() { Activity = ActivityKinds.Maze, Maze = new() { Scored = false } } };

        var merged = PrescriptionFields.Rebase(new(), mine, theirs).Paradigm;

        Assert.Equal((ActivityKinds.Maze, 5, false), (merged.Activity, merged.Maze.Legs, merged.Maze.Scored));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.7)]
    [InlineData(1)]
    public void AChangedTransitionLeavesARowThatSumsToOne(double probability)
    {
        string[] classes = [Intent.Left, Intent.Right, Intent.Start, Intent.Rest];
        var certain = RuleDraft.WithTransition(RuleSettings.Published(RuleSettings.Markov, classes), Intent.Left, Intent.Rest, 1);

        var rule = RuleDraft.WithTransition(certain, Intent.Left, Intent.Rest, probability);

        Assert.Null(rule.FaultFor(classes));
        Assert.Equal(probability, rule.Transitions![Intent.Left][Intent.Rest]);
    }

    private static IEnumerable<(Setting Setting, JsonNode Value)> Extremes(Setting setting) => (setting switch
    {
        Setting.Number number => [number.Min, number.Max],
        Setting.Switch => [true, false],
        Setting.Choice choice => choice.Options.Select(option => (JsonNode)option),
        Setting.Choices choices => [new JsonArray([.. choices.Options.Select(option => (JsonNode)option)])],
        _ => ["EMG1"],
    }).Select(value => (setting, value));
}
