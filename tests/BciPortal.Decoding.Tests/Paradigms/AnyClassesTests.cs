using BciPortal.Signals;
using static BciPortal.Decoding.Tests.Examples;

namespace BciPortal.Decoding.Tests;

public sealed class AnyClassesTests
{
    public static TheoryData<string> Later => [BandPowerRecipe.Name, ApnnRecipe.Name, SpikesRecipe.Name, ReadinessRecipe.Name];

    public static MatrixTheoryData<string, int, bool> Tasks => new([BandPowerRecipe.Name, ApnnRecipe.Name, SpikesRecipe.Name, ReadinessRecipe.Name], [2, 5], [false, true]);

    [Theory]
    [MemberData(nameof(Tasks))]
    [InlineData(BandPowerRecipe.Name, 1, true)]
    [InlineData(ApnnRecipe.Name, 1, true)]
    [InlineData(SpikesRecipe.Name, 1, true)]
    [InlineData(ReadinessRecipe.Name, 1, true)]
    public void ARecipeLearnsAnyClassesAndRunsAtAnotherRateUnderEveryRule(string recipe, int count, bool rest)
    {
        var commands = Invented.Commands(count);
        var unseen = Invented.For(recipe, commands, seed: 2, rateHz: 137, trialsPerClass: 4);

        var decoder = Decoder.FromJson(Train([Invented.For(recipe, commands, seed: 1)], Invented.Options(recipe, commands, rest)).ToJson(), "stored");

        var score = Evaluation.Of(decoder, [unseen]);
        Assert.Equal(rest ? [.. commands, Intent.Rest] : commands, decoder.Classes);
        Assert.Equal(rest ? (8 * count) - 1 : 4 * count, score.Trials);
        Assert.InRange(score.Accuracy, 0.85, 1);
        var steps = SignalChain.Decode(decoder, unseen);
        Assert.All((string[])[RuleSettings.Dwell, RuleSettings.Vote, .. rest ? [RuleSettings.Markov] : Array.Empty<string>()], kind =>
            Assert.Equal(commands, CommandReplay.SelfPaced(decoder.RuleOf(kind), steps).Select(command => command.Class).Distinct().Order(StringComparer.Ordinal)));
        Assert.InRange(CommandReplay.Trials(decoder.Rule, steps, LoggedTrial.In(TrialLog.Of(unseen, decoder))).Count(trial => trial.Outcome == Outcomes.Hit), 2.5 * count, 4 * count);
    }

    [Theory]
    [MemberData(nameof(Later))]
    public void APredictionOwesNothingToLaterSamplesOrToTheLabels(string recipe)
    {
        var decoder = Train([Invented.For(recipe, Hands, 1)], Invented.Options(recipe, Hands, rest: false));
        var noise = Invented.For(recipe, Hands, 2);
        noise = noise with { Events = [.. noise.Events.Select(cue => cue with { Onset = cue.Onset + (recipe == ReadinessRecipe.Name ? 1.2 : 2) })] };
        var whole = Evaluation.Of(decoder, [noise]).Predictions;

        var swapped = noise with { Events = [.. noise.Events.Select(cue => cue with { Label = cue.Label == Intent.Left ? Intent.Right : Intent.Left })] };
        Assert.Equal(whole.Select(trial => trial.Predicted), Evaluation.Of(decoder, [swapped]).Predictions.Select(trial => trial.Predicted));
        Assert.All(Enumerable.Range(2, 6), last =>
            Assert.Equal(whole.Take(last + 1), Evaluation.Of(decoder, [noise.CutAt(whole[last].Onset + decoder.Document.Window!.To + 0.005)]).Predictions));
    }

    [Theory]
    [MemberData(nameof(Later))]
    public void LabelsThatMeanNothingScoreAtChance(string recipe) => Assert.InRange(
        Enumerable.Range(1, 4).Average(seed =>
        {
            var run = Invented.For(recipe, Hands, seed, trialsPerClass: 12);
            var labels = run.Events.Select(cue => cue.Label).ToArray();
            new Random(100 + seed).Shuffle(labels);
            return Train([run with { Events = [.. run.Events.Zip(labels, (cue, label) => cue with { Label = label })] }], Invented.Options(recipe, Hands, rest: false)).Training.Accuracy;
        }),
        0.3,
        0.65);

    [Theory]
    [MemberData(nameof(Later))]
    public void ThreeTrialsAClassOfSilenceStillGiveAValidDecoder(string recipe)
    {
        var silent = Invented.For(recipe, Hands, 1, trialsPerClass: 3).With((_, sample) => sample.Clear());

        Assert.Equal(11, Decoder.FromJson(Train([silent], Invented.Options(recipe, Hands, rest: true)).ToJson(), "stored").Training.Trials);
    }

    [Theory]
    [MemberData(nameof(Later))]
    public void TrainingAgainAsItWasTrainedGivesTheSameDecoder(string recipe)
    {
        Random random = new(1);
        var run = Invented.For(recipe, Hands, 1, trialsPerClass: 4);
        Recording[] runs = [recipe == SpikesRecipe.Name ? run : run.Plus("VEOG", _ => 10 * random.NextDouble())];
        var decoder = Train(runs, Invented.Options(recipe, Hands, rest: true));

        Assert.Equal(decoder.Id, Trainer.Refit(decoder, runs, [], Cancellation).Id);
    }

    [Fact]
    public void AUnitThatIsSilentInOneListIsNoMissingChannelButOtherUnitsAre()
    {
        var decoder = Train([Invented.For(SpikesRecipe.Name, Hands, 1)], new() { Window = new(0, 1.5) });
        var unseen = Invented.For(SpikesRecipe.Name, Hands, 2);

        Assert.Equal(SpikesRecipe.Name, decoder.Recipe);
        Assert.InRange(Evaluation.Of(decoder, [unseen.Only(["8", "7", "6", "5", "4", "2", "1"])]).Accuracy, 0.9, 1);
        Assert.Equal("decoder-channels", decoder.CannotRunOn(unseen.Only(["1", "2"]).Channels, 200)!.Code);
    }

    [Fact]
    public void TheSummarySaysWhenOnlyRestIsToldApart()
    {
        var run = Invented.For(SpikesRecipe.Name, ["Left"], 1, trialsPerClass: 30);
        run = run with { Events = [.. run.Events.Select((cue, index) => index % 2 == 0 ? cue : cue with { Label = "Right" })] };

        var decoder = Train([run], new() { Rest = RestWindows.Label, Window = new(0, 1.5) });

        Assert.Equal([.. Hands, Intent.Rest], decoder.Classes);
        var said = decoder.Training.Summary.Single(reason => reason.Code == "trained-commands").Arguments.Select(number => int.Parse(number, System.Globalization.CultureInfo.InvariantCulture)).ToArray();
        Assert.Equal((ControlVerdict.Control, 30), (decoder.Training.Verdict, said[1]));
        Assert.InRange(said[0], 20, said[2]);
    }

    [Fact]
    public void TheBandsAreChosenForThePersonOnThePublishedPairs()
    {
        var decoder = Train([Simulated(1)], new() { Recipe = BandPowerRecipe.Name, Settings = new() { BandPower = new() { Derivation = Derivation.Bipolar } } });
        var slow = Train([Invented.For(BandPowerRecipe.Name, Hands, 1)], Invented.Options(BandPowerRecipe.Name, Hands, rest: false) with
        {
            Settings = new() { BandPower = new() { MuBands = [new(5, 7), new(10, 13)], BetaBands = [new(35, 45)] } },
        });

        Assert.Equal(
            ["FC3-CP3", "FC1-CP1", "FCz-CPz", "FC2-CP2", "FC4-CP4"],
            ((BandPowerSettings)decoder.Document.Features).Derivations.Select(pair => string.Join('-', pair.Select(channel => decoder.Channels[channel]))));
        Assert.Equal(RuleSettings.Dwell, decoder.Rule.Kind);
        Assert.Equal([new(10, 13), new(35, 45)], ((BandPowerSettings)slow.Document.Features).Bands);
    }
}
