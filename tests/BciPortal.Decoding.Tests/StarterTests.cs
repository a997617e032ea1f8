using BciPortal.Formats;
using BciPortal.Signals;
using static BciPortal.Decoding.Tests.Examples;

namespace BciPortal.Decoding.Tests;

public sealed class StarterTests
{
    [Fact]
    public void APersonWhomTheStarterSawIsLeftOutEvenUnderAnotherNameCapAndGain()
    {
        var named = Subject(7)[..2];
        var part = Decoder.BuiltInStarter.Document.Starter!;

        var (known, disguised) = (Train(named, LeftRight), Train([.. named.Select(run => run.WithGains(1).CutAt(100) with { Name = "x", Person = null })], LeftRight));

        Assert.Equal(known.Document.Starter!.Weights, disguised.Document.Starter!.Weights);
        Assert.NotEqual(CapTransfer.Carry(part.Weights, Decoder.BuiltInStarter.Channels, known.Channels), known.Document.Starter.Weights);
        Assert.DoesNotContain(disguised.Document.Starter.Seen, run => run.Person == "S007");
        Assert.Contains(disguised.Training.Summary, reason => reason.Code == "starter-without-person");
    }

    [Fact]
    public void EveryRunAtHandIsKnownAsItsOwnPersonsAndNoOneElses()
    {
        var seen = Decoder.BuiltInStarter.Document.Starter!.Seen;

        Assert.All(Directory.GetFiles(SharedData.PathOf("eegmmidb"), "S00[127]*.edf").Select(RecordingFile.Load), run =>
            Assert.Equal(run.Person, Assert.Single(seen, RunIdentity.Of(run.Only(["C4", "C3"]) with { Person = null }).IsSameRun).Person));
    }

    [Fact]
    public void TheWeightsThatLeaveAPersonOutAreThoseOfAStarterThatNeverSawThem()
    {
        Recording[] runs = [.. Enumerable.Range(1, 3).Select(seed => Person(seed, Hands))];

        var (all, two) = (Trainer.TrainStarter(runs, new(), null, Cancellation), Trainer.TrainStarter(runs[..2], new(), null, Cancellation));

        Assert.Equal(two.Document.Starter!.Weights, all.FairTo(runs[2]).Document.Starter!.Weights);
        Assert.Contains("learnt without them", Assert.Single(Evaluation.Of(all, [runs[2]]).Warnings), StringComparison.Ordinal);
        Assert.Empty(Evaluation.Of(two, [runs[2]]).Warnings);
    }

    [Fact]
    public void ADecoderWhoseStarterSawTheScoredPersonSaysSo() =>
        Assert.Contains("starter was trained on the person", Evaluation.Overlap(Trained("auto"), Subject(7)[0]), StringComparison.Ordinal);

    [Fact]
    public void AStarterForAnotherPairServesAStrangerAndIsBlendedIn()
    {
        string[] pair = [Intent.Left, Intent.Feet];
        var runs = Enumerable.Range(1, 5).Select(seed => Person(seed, seed == 3 ? Hands : [.. Intent.Movements]) with { RunId = Guid.NewGuid() });

        var starter = Decoder.FromJson(Trainer.TrainStarter(runs, new() { Pair = pair }, null, Cancellation).ToJson(), "stored");

        Assert.Equal(4, starter.Training.Runs.Count);
        Assert.InRange(Evaluation.Of(starter, [Person(9, pair)]).Accuracy, 0.8, 1);
        Assert.Equal(pair, Train([Person(9, pair)], new() { Starter = starter }).Document.Starter!.Classes);
        Assert.Null(Train([Person(9, pair)], new()).Document.Starter);
    }

    [Theory]
    [InlineData("C3,C4")]
    [InlineData("O1,C3,Cz,C4,P3,P4,Fp1")]
    public void TheBuiltInStarterRunsOnAnySensorsThatItKnowsAtAnyRate(string cap) => Assert.InRange(
        Evaluation.Of(Decoder.BuiltInStarter, [Simulated(1, rateHz: 500, trialsPerClass: 10, person: new() { Skill = 1, Channels = cap.Split(',') })]).Accuracy, 0.75, 1);

    [Fact]
    public void OnTheHomeCapTheStarterAloneGivesCommands() =>
        Assert.InRange(OneRunOut.Sum(Subject(7).Select(run => OneRunOut.Replay(Decoder.BuiltInStarter, run))).Hits, 23, 45);

    [Fact]
    public void TheBuiltInStarterCreditsItsDataAndRefusesACapThatItDoesNotKnow()
    {
        Assert.Contains("PhysioNet", Decoder.BuiltInStarter.Document.Starter!.Credit, StringComparison.Ordinal);
        Assert.Equal("decoder-channels", Decoder.BuiltInStarter.CannotRunOn([Montage.ChannelFor("O1"), Montage.ChannelFor("C3")], 250)!.Code);
    }

    [Fact]
    public void OnePersonMakesNoStarter() => Assert.Equal(
        "starter-few-people", Assert.Throws<RefusedInputException>(() => Trainer.TrainStarter([Person(1, Hands), Simulated(2) with { Person = "P1" }], new(), null, Cancellation)).Reason!.Code);

    private static Recording Person(int seed, string[] classes) => Simulated(1, classes: classes, person: new() { Seed = seed, Skill = 1 }) with { Person = $"P{seed}" };
}
