using BciPortal.Signals;
using CsCheck;
using static BciPortal.Decoding.Tests.Examples;

namespace BciPortal.Decoding.Tests;

public sealed class SelfPacedRuleTests
{
    private static readonly string[] Three = [Intent.Left, Intent.Right, Intent.Rest];
    private static readonly string[] Four = [Intent.Rest, Intent.Start, Intent.Left, Intent.Right];
    private static readonly float[] Left = [0.9f, 0.05f, 0.05f], Right = [0.05f, 0.9f, 0.05f], Rest = [0.05f, 0.05f, 0.9f];
    private static readonly RuleSettings Dwell = RuleSettings.Published(RuleSettings.Dwell, Three);

    [Fact]
    public void DwellFiresAfterAnUnbrokenDwellTimeAndThenBlocksEveryClass() => Assert.Equal(
        [(23 + 1 + 24, 0), (48 + 32 + 8, 1)],
        Fired(DecisionRule.Create(Dwell.WithDwell(Intent.Right, 0.5), Three), (Left, 23), (Rest, 1), (Left, 24), (Right, 45)));

    [Fact]
    public void TheRefractoryPeriodOutlastsNewSettingsAndRunsOnWhileNobodyListens()
    {
        var quick = Dwell.WithDwell(Intent.Left, 0);
        var rule = DecisionRule.Create(quick, Three);
        Fired(rule, (Left, 1));

        rule = rule.Retuned(quick);
        rule.Reset();
        for (var step = 0; step < 30; step++)
        {
            rule.Wait();
        }

        Assert.Equal([(3, 0)], Fired(rule, (Left, 10)));
    }

    [Fact]
    public void ThePriorOfRestAsksForMoreEvidence()
    {
        var live = Dwell.With(Intent.Left, 0.5).WithDwell(Intent.Left, 0) with { RestPrior = 0.9 };

        Assert.Equal([(6, 0)], Fired(DecisionRule.Create(live, Three), ([0.94f, 0, 0.06f], 5), ([0.95f, 0, 0.05f], 1)));
    }

    [Fact]
    public void VoteGivesTheMajorityOfFiveEveryHalfSecond()
    {
        var rule = DecisionRule.Create(RuleSettings.Published(RuleSettings.Vote, Three), Three);

        Assert.Equal([(8, 0), (24, 1)], Fired(rule, (Left, 5), (Right, 3), (Left, 4), (Rest, 4), (Rest, 4), (Right, 4)));
        Assert.Empty(Fired(rule, (Left, 4), (Right, 3), (Rest, 1)));
        Assert.Equal(2, rule.Output);
    }

    [Fact]
    public void ThePublishedMatricesAreThoseOfThePaper()
    {
        static double[] Flat(IReadOnlyDictionary<string, IReadOnlyDictionary<string, double>> matrix) => [.. Four.SelectMany(from => Four.Select(to => matrix[from][to]))];

        Assert.Equal([0.25, 0.25, 0.25, 0.25, 0, 0.2, 0.4, 0.4, 0.5, 0, 0.4, 0.1, 0.5, 0, 0.1, 0.4], Flat(Transitions.Platt(Four)));
        Assert.Equal([0.25, 0.25, 0.25, 0.25, 0, 0.1, 0.45, 0.45, 0.8, 0, 0.1, 0.1, 0.8, 0, 0.1, 0.1], Flat(Transitions.Empirical(Four)));
        Assert.All((string[][])[Four, Three, [Intent.Start, Intent.Rest], [.. Invented.Commands(15), Intent.Rest]], classes =>
            Assert.All(Transitions.Grid(classes), matrix => Assert.True(Transitions.Suit(matrix, classes))));
    }

    [Fact]
    public void MarkovFiresOnEnteringAStateAndRidesOutWhatTheTaskForbids()
    {
        var settings = RuleSettings.Published(RuleSettings.Markov, Four);
        (float[], int)[] steps = [([0.1f, 0.1f, 0.7f, 0.1f], 8), ([0.05f, 0.6f, 0.3f, 0.05f], 4), ([0.1f, 0, 0.3f, 0.6f], 4), ([0.9f, 0, 0.1f, 0], 4), ([0, 0, 0, 1], 4)];

        Assert.Equal([(4, 2), (24, 3)], Fired(DecisionRule.Create(settings, Four), steps));
        Assert.Equal([(4, 2), (12, 1), (16, 3), (24, 3)], Fired(DecisionRule.Create(settings.Unfiltered(), Four), steps));
    }

    [Theory]
    [InlineData(0, 0)]
    [InlineData(1, 1)]
    public void UnheardAStateLastsButNoNewOneIsEntered(int unheard, int commands)
    {
        var (rule, probabilities) = (DecisionRule.Create(RuleSettings.Published(RuleSettings.Markov, Three), Three), unheard == 0 ? Left : Right);
        Fired(rule, (Left, 4));

        for (var step = 0; step < 20; step++)
        {
            rule.Wait(probabilities, StepState.Ready);
        }

        Assert.Equal(commands, Fired(rule, (probabilities, 8)).Count);
    }

    [Fact]
    public void AnyDecoderTakesDwellAndVoteAndOneWithRestTakesMarkov()
    {
        Assert.All((string[])[RuleSettings.Dwell, RuleSettings.Vote], kind => Assert.Equal(kind, Decoder.BuiltInStarter.RuleOf(kind).Kind));
        Assert.Contains("class rest", Assert.Throws<RefusedInputException>(() => Trained("auto").RuleOf(RuleSettings.Markov)).Message, StringComparison.Ordinal);

        var decoder = Train([Simulated(1), Simulated(2)], new() { Recipe = "riemann", Rest = RestWindows.Label });
        var unseen = Simulated(3);
        var trials = CommandReplay.Trials(decoder.RuleOf(RuleSettings.Markov), SignalChain.Decode(decoder, unseen), LoggedTrial.In(TrialLog.Of(unseen, decoder)));
        Assert.InRange(trials.Count(trial => trial.Outcome == Outcomes.Hit), 12, 16);
    }

    [Fact]
    public void AFalseCommandMovesBothClassesAndSilenceTheIntendedOne()
    {
        SelfTuner tuner = new(Dwell);
        (double, double) Of(string name) => (Math.Round(tuner.Rule.LevelOf(tuner.Rule.Thresholds[name]), 2), tuner.Rule.DwellSeconds![name]);

        Assert.True(tuner.Command(Intent.Left, intended: Intent.Right));
        Assert.Equal(((1.75, 1.64), (1.25, 1.36)), (Of(Intent.Left), Of(Intent.Right)));
        Assert.Equal([false, false, false, true], new[] { tuner.Wait(19, Intent.Left), tuner.Command(Intent.Left, null), tuner.Wait(19, Intent.Left), tuner.Wait(1, Intent.Left) });
        Assert.Equal(((1.5, 1.5), (1.25, 1.36)), (Of(Intent.Left), Of(Intent.Right)));
    }

    [Fact]
    public void TuningStopsAfterFiveTrueCommandsAndRestartsAfterThreeFalseOnes()
    {
        SelfTuner tuner = new(Dwell);

        var active = "TTTTFTTTTTFFTFFF".Select(outcome =>
        {
            tuner.Command(Intent.Left, outcome == 'T' ? Intent.Left : Intent.Right);
            return tuner.Active ? '+' : '-';
        });

        Assert.Equal("+++++++++------+", string.Concat(active));
        Assert.Equal(1.5 + (2 * 0.14), tuner.Rule.DwellSeconds![Intent.Left], 1e-9);
    }

    [Fact]
    public void NoHistoryTunesAnyRuleOutOfItsRange() => Seeded.Check(Gen.Select(Gen.Int[0, 4], Gen.Int[0, 7].Array[200]), 30, drawn =>
    {
        SelfTuner tuner = new(RuleSettings.Published(RuleSettings.Kinds[drawn.Item1], Three));
        var changes = 0;
        foreach (var move in drawn.Item2)
        {
            changes += (move < 3 ? tuner.Wait(20, Three[move]) : tuner.Command(move == 3 ? Intent.Left : Intent.Right, Three[move % 3])) ? 1 : 0;
            Assert.Null(tuner.Rule.FaultFor(Three));
        }

        Assert.InRange(changes, 10, 200);
    });

    private static List<(int Step, int Class)> Fired(DecisionRule rule, params (float[] Probabilities, int Steps)[] stretches) =>
    [
        .. stretches.SelectMany(stretch => Enumerable.Repeat(stretch.Probabilities, stretch.Steps))
            .Select((probabilities, index) => (Step: index + 1, Class: rule.Step(probabilities, StepState.Ready) ?? -1)).Where(step => step.Class >= 0),
    ];
}
