using BciPortal.Decoding;
using BciPortal.Signals;
using BciPortal.Sources;

namespace BciPortal.Agent.Tests;

public sealed class SimulatorSkillStudy(ITestOutputHelper output)
{
    [Fact]
    [Long("simulator")]
    public void SkillSpansChanceToMastery()
    {
        double[] skills = [0, 0.2, 0.4, 0.6, 0.8, 1];

        double[] accuracies = [.. skills.Select(skill => Enumerable.Range(1, 8).Average(seed =>
        {
            SimulatedParticipant person = new(new() { Seed = seed, Skill = skill, SampleRateHz = 128 });
            Recording[] runs = [.. Enumerable.Range(0, 2).Select(_ => person.RecordCalibration([Intent.Left, Intent.Right], 15))];
            return Trainer.Train(runs, new() { Recipe = "classic", UseStarter = false }).Training.Accuracy;
        }))];

        output.WriteLine(string.Join("; ", skills.Zip(accuracies, (skill, accuracy) => FormattableString.Invariant($"skill {skill}: {accuracy:P0}"))));
        Assert.InRange(accuracies[0], 0.42, 0.58);
        Assert.InRange(accuracies[^1], 0.9, 1);
        Assert.Equal(accuracies[..4].Order(), accuracies[..4]);
    }
}
