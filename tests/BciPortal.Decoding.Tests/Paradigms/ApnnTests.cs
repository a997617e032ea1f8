using BciPortal.Signals;
using CsCheck;
using MathNet.Numerics.Distributions;
using static BciPortal.Decoding.Tests.Examples;

namespace BciPortal.Decoding.Tests;

public sealed class ApnnTests
{
    private static readonly string[] Grasp = [Intent.Right, Intent.Rest];

    [Fact]
    public void TheBoundedNetworkAgreesWithThePlainRecursion() => Seeded.Check(Gen.Select(Gen.Int, Gen.Int[2, 4], Gen.Int[1, 4]), 5, drawn =>
    {
        var (random, classes, length) = (new Random(drawn.Item1), drawn.Item2, drawn.Item3);
        float[] Draw(int which) => [.. Enumerable.Range(0, length).Select(_ => MathF.Round((float)Normal.Sample(random, 0.5 * which, 0.7), 3))];
        float[][] probes = [.. Enumerable.Range(0, 10).Select(index => Draw(index % classes))];
        var plain = Array.ConvertAll(probes, _ => new double[classes]);
        ApnnNetwork network = new(ApnnClassifier.Empty(new(), length, classes));

        for (var n = 1; n <= 3000; n++)
        {
            var which = random.Next(classes);
            var (sample, width) = (Draw(which), 5 * Math.Pow(n, -0.35));
            network.Learn(sample, which);
            foreach (var (probe, densities) in probes.Zip(plain))
            {
                var kernel = Math.Exp(-probe.Zip(sample, (a, b) => (a - b) * (a - b)).Sum() / (2 * width * width)) / Math.Pow(Math.Sqrt(Math.Tau) * width, length);
                for (var other = 0; other < classes; other++)
                {
                    densities[other] += ((other == which ? kernel : 0) - densities[other]) / Math.Sqrt(n);
                }
            }
        }

        Assert.InRange(network.Kernels, 100, 1000);
        Assert.All((ApnnNetwork[])[network, new(network.Store())], bounded => Assert.All(probes.Zip(plain), pair =>
        {
            var scores = new float[classes];
            bounded.Score(pair.First, scores);
            Assert.All(scores.Zip(pair.Second), density => Assert.Equal(density.Second, Math.Exp(density.First), 1e-5 + (1e-4 * density.Second)));
        }));
    });

    [Fact]
    public void ANetworkThatNeverForgetsIsBoundedToo()
    {
        ApnnNetwork network = new(ApnnClassifier.Empty(new() { RateExponent = 1, MostKernels = 50 }, 1, 2));

        for (var n = 0; n < 20_000; n++)
        {
            network.Learn([n], n % 2);
        }

        Assert.Equal(100, network.Kernels);
        Assert.Equal(19_900, network.Store().Classes[0].Centres[0][0]);
    }

    [Fact]
    public void ABlankDecoderAnswersInTheFirstTrialLearnsAndCarriesOver()
    {
        var (first, second) = (Simulated(1, classes: [Intent.Right], trialsPerClass: 12), Simulated(2, classes: [Intent.Right], trialsPerClass: 12));
        var blank = Decoder.FromJson(BlankDecoder.For(first.Channels, Grasp).ToJson(), "blank");
        var runId = Guid.NewGuid();

        var (chain, right) = Play(blank, first, adapt: true);
        var learnt = Decoder.FromJson(chain.Learnt(runId)!.ToJson(), "learnt");
        var (frozen, later) = Play(learnt, second, adapt: false);

        Assert.Equal(["FC3", "C3"], blank.Channels);
        Assert.InRange(right[0], 0.6, 1);
        Assert.InRange(later.Average(), 0.8, 1);
        Assert.Equal((blank.Id, true), (learnt.Training.Parent, learnt.Learns));
        Assert.Null(frozen.Learnt());
        Assert.Contains("trained on", Evaluation.Overlap(learnt, first with { RunId = runId }), StringComparison.Ordinal);
        Assert.InRange(((ApnnClassifier)Play(learnt, second, adapt: true).Chain.Learnt()!.Document.Classifier).Samples / (double)((ApnnClassifier)learnt.Document.Classifier).Samples, 1.7, 2.3);
    }

    [Fact]
    public void LearningFromLabelsDoesNotLiftAPersonWithNoControl()
    {
        var shares = Enumerable.Range(1, 4).SelectMany(seed =>
        {
            var run = Simulated(1, classes: [Intent.Right], trialsPerClass: 15, person: new() { Seed = seed, Skill = 0, Channels = ["F3", "C3", "C4"] });
            return Play(BlankDecoder.For(run.Channels, Grasp), run, adapt: true).Right;
        });

        Assert.InRange(shares.Average(), 0.4, 0.58);
    }

    [Fact]
    public void AVoidTrialTeachesNothing()
    {
        var run = Simulated(1, classes: [Intent.Right], trialsPerClass: 1);
        SignalChain chain = new(BlankDecoder.For(run.Channels, Grasp), run.Channels, run.SampleRateHz);
        foreach (var _ in Playback.Steps(run, chain))
        {
            chain.Step(new float[2]);
            chain.Teach(Intent.Right);
        }

        chain.Forget();
        chain.Learn();

        Assert.Null(chain.Learnt());
    }

    /// <summary>Teaches a run's trials, and gives for each its balanced share of steps that were right.</summary>
    internal static (SignalChain Chain, List<double> Right) Play(Decoder decoder, Recording run, bool adapt)
    {
        SignalChain chain = new(decoder, run.Channels, run.SampleRateHz, adapt);
        var (probabilities, right, steps) = (new float[2], new List<double>(), new List<(bool Task, bool Right)>());
        bool Task(double seconds) => run.Events.Any(cue => cue.Label != "T0" && seconds > cue.Onset && seconds <= cue.Onset + cue.Duration);
        foreach (var index in Playback.Steps(run, chain))
        {
            var (state, now) = (chain.Step(probabilities), (index + 1.0) / StepClock.StepsPerSecond);
            chain.Teach(Task(now) ? Intent.Right : Intent.Rest);
            if (state == StepState.Ready && Task(now) == Task(now - 1))
            {
                steps.Add((Task(now), probabilities[0] > 0.5 == Task(now)));
            }

            if (Task(now) && !Task(now + (1.0 / StepClock.StepsPerSecond)) && steps.Count > 0)
            {
                chain.Learn();
                right.Add(steps.GroupBy(step => step.Task).Average(same => same.Average(step => step.Right ? 1.0 : 0)));
                steps.Clear();
            }
        }

        return (chain, right);
    }
}
