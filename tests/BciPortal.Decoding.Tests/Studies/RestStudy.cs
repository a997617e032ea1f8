using BciPortal.Signals;
using BciPortal.Sources;
using static BciPortal.Decoding.Tests.Examples;

namespace BciPortal.Decoding.Tests;

/// <summary>Sending no command: the class rest, the rule dynamic, and tuning by replay.</summary>
public sealed class RestStudy
{
    [Fact]
    public void ADecoderThatLearntRestStaysQuieterThroughMinutesOfIt()
    {
        string[] classes = [.. Hands, Intent.Rest];
        Recording[] runs = [.. Enumerable.Range(1, 4).Select(take => Simulated(take, classes: classes))];
        var resting = Simulated(9, classes: [Intent.Rest], trialsPerClass: 25);
        var (plain, learnt) = (Train(runs[..3], new()), Train(runs[..3], new() { Rest = Intent.Rest }));

        int FalseCommands(Decoder decoder) => CommandReplay.SelfPaced(decoder.Rule, SignalChain.Decode(decoder, resting)).Count;

        Assert.Equal(classes, learnt.Classes);
        Assert.InRange(FalseCommands(learnt), 0, FalseCommands(plain) / 3);
        Assert.InRange(OneRunOut.Replay(learnt, runs[3]).Hits, 12, 16);
    }

    [Theory]
    [InlineData(RuleSettings.Accumulate)]
    [InlineData(RuleSettings.Dynamic)]
    public void TuningTradesHitsForTheStatedRateOnRunsItDidNotSee(string kind)
    {
        var decoder = Trained("auto");
        var runs = Replayable(decoder, Enumerable.Range(3, 4).Select(take => Simulated(take, classes: [.. Hands, Intent.Rest])));
        var hasty = RuleFit.AtLevel(decoder.RuleOf(kind), 0.1);

        var (strict, lax) = (RuleTuner.Tune(hasty, runs, 0.5), RuleTuner.Tune(hasty, runs, 20));

        Assert.InRange(strict.Before.FalseCommandsPerMinute!.Value, 3, double.MaxValue);
        Assert.InRange(strict.After.FalseCommandsPerMinute!.Value, 0, 1);
        Assert.InRange(strict.After.Hits, strict.After.Trials / 5, lax.After.Hits);
    }

    [Fact]
    public void TuningRefusesRunsWithNoTrials() =>
        Assert.Throws<RefusedInputException>(() => RuleTuner.Tune(Trained("auto").Rule, [(SignalChain.Decode(Trained("auto"), Simulated(3, trialsPerClass: 1)), [])], 1));

    [Theory]
    [Long("rest")]
    [InlineData(false)]
    [InlineData(true)]
    public void OnRealRunsTuningKeepsToItsRate(bool learnsRest)
    {
        // Each run is decoded by a decoder that never saw it. The rules as fitted are replayed with their own decoders.
        var tuned = Enumerable.Range(1, 16).Select(subject => Subject(subject)).SelectMany(runs =>
        {
            Decoder[] decoders = [.. runs.Select(held => Train([.. runs.Except([held])], LeftRight with { Rest = learnsRest ? "T0" : null }))];
            var held = decoders.Zip(runs, (decoder, run) => Replayable(decoder, [run])[0]).ToArray();
            return Integrators(decoders[0]).Select(rule => RuleTuner.Tune(rule, held, falseCommandsPerMinute: 2) with
            {
                Before = ReplayScore.Sum(decoders.Zip(held, (decoder, run) => RuleTuner.Score(decoder.RuleOf(rule.Kind), run.Steps, run.Log))),
            });
        }).ToArray();

        Assert.All(tuned.GroupBy(rule => rule.Settings.Kind), kind =>
        {
            var after = ReplayScore.Sum(kind.Select(rule => rule.After));
            Print($"{(learnsRest ? "with" : "without")} rest, {kind.Key}: fitted {Line(ReplayScore.Sum(kind.Select(rule => rule.Before)))}; tuned to 2 a minute {Line(after)}");

            // A count of rare events has a standard error of its root.
            var allowed = 2 * after.RestSeconds / 60;
            Assert.InRange(after.FalseCommands, 0, allowed + Math.Sqrt(allowed));
        });
    }

    [Fact]
    [Long("rest")]
    public void InSimulatedUseLearningRestCutsFalseCommands()
    {
        var cases = Enumerable.Range(1, 10).SelectMany(seed =>
        {
            SimulatorSettings person = new() { Seed = seed };
            Recording[] runs = [.. Enumerable.Range(1, 5).Select(take => Simulated(take, classes: [.. Hands, Intent.Rest], trialsPerClass: 10, person: person))];
            var resting = Simulated(9, classes: [Intent.Rest], trialsPerClass: 30, person: person);
            return ((string?[])[null, Intent.Rest]).Select(rest => Train(runs[..4], new() { Rest = rest })).SelectMany(decoder => Integrators(decoder).Select(rule => (
                Name: $"{(decoder.Classes.Count > 2 ? "with" : "without")} rest, {rule.Kind}",
                Rate: CommandReplay.SelfPaced(rule, SignalChain.Decode(decoder, resting)).Count * 60 / resting.Duration,
                Trials: OneRunOut.Replay(decoder.WithRule(rule), runs[4]))));
        }).GroupBy(one => one.Name).ToDictionary(same => same.Key, same => (Rate: same.Average(one => one.Rate), Trials: OneRunOut.Sum(same.Select(one => one.Trials))));

        foreach (var (name, (rate, trials)) in cases)
        {
            Print($"simulated, {name}: {rate:0.0} false commands a minute; hits, misses, timeouts {trials}");
        }

        Assert.InRange(cases["with rest, accumulate"].Rate, 0, cases["without rest, accumulate"].Rate / 2);
    }

    private static RuleSettings[] Integrators(Decoder decoder) => [decoder.RuleOf(RuleSettings.Accumulate), decoder.RuleOf(RuleSettings.Dynamic)];

    private static string Line(ReplayScore score) => FormattableString.Invariant($"({score.Hits}, {score.Misses}, {score.Timeouts}), {score.FalseCommandsPerMinute:0.0} false a minute");

    private static (StepSeries Steps, IReadOnlyList<LogEntry> Log)[] Replayable(Decoder decoder, IEnumerable<Recording> runs) =>
        [.. runs.Select(run => (SignalChain.Decode(decoder, run), (IReadOnlyList<LogEntry>)TrialLog.Of(run, decoder)))];
}
