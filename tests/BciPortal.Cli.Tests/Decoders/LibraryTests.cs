using BciPortal.Decoding;
using BciPortal.Signals;
using BciPortal.Sources;
using CsCheck;

namespace BciPortal.Cli.Tests;

public sealed class LibraryTests
{
    [Fact]
    public void ALiveDecoderGivesWhatScoringDoesHoweverItsSamplesAreSplit()
    {
        var run = new SimulatedParticipant(new() { SampleRateHz = 250 }).RecordCalibration([Intent.Left, Intent.Right], trialsPerClass: 1);
        var scored = SignalChain.Decode(Decoder.BuiltInStarter, run);

        Gen.Int[1, 100].SampleSeeded(
            size =>
            {
                LiveDecoder live = new(Decoder.BuiltInStarter, run.Channels, run.SampleRateHz);
                var steps = run.Samples.ToArray().Chunk(size * run.Channels.Count).SelectMany(block => live.Push(block)).ToList();

                Assert.Equal(scored.Probabilities, steps.SelectMany(step => step.Probabilities));
                Assert.Equal(scored.States.Select((state, index) => (scored.EndOf(index) / 250.0, state == StepState.Ready)), steps.Select(step => (step.Time, step.Usable)));
            },
            iter: 4);
    }

    [Fact]
    public void TheManualShowsTheSampleWhichHasTwentyLinesAtMost()
    {
        var sample = File.ReadAllText(Path.Combine(Repository.Root, "samples", "TrainDecoder", "Program.cs"));

        Assert.InRange(sample.Count(letter => letter == '\n'), 1, 20);
        Assert.Contains(sample, File.ReadAllText(Path.Combine(Repository.Root, "docs", "library.md")), StringComparison.Ordinal);
    }
}
