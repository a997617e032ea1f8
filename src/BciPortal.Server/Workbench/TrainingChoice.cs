using BciPortal.Decoding;

namespace BciPortal.Server;

/// <summary>What the expert has chosen for the next candidate.</summary>
public sealed class TrainingChoice
{
    /// <summary>The one recipe whose features can be chosen by hand.</summary>
    internal const string Classic = "classic";

    private const int RunsBeforeTesting = 5;

    /// <summary>Starts with the newest runs. Once there are enough, the last two are kept for testing.</summary>
    internal TrainingChoice(ParticipantHistory history)
    {
        var runs = history.Trainable.Select(run => run.Id).ToList();
        var tests = runs.Count > RunsBeforeTesting ? 2 : runs.Count == RunsBeforeTesting ? 1 : 0;
        Uses = runs.SkipLast(tests).TakeLast(Proposals.MostTrainingRuns).Select(id => (id, RunUse.Train)).Concat(runs.TakeLast(tests).Select(id => (id, RunUse.Test))).ToDictionary();
    }

    internal Dictionary<Guid, RunUse> Uses { get; }

    internal string Recipe { get; set; } = Trainer.Recipes[0];

    /// <summary>Two classes with a comma between; empty picks the best pair.</summary>
    internal string Pair { get; set; } = "";

    internal bool WithRest { get; set; }

    /// <summary>Null leaves the choice to training.</summary>
    internal List<SpectralFeature>? Features { get; set; }

    internal List<Guid> TrainingRuns => RunsTo(RunUse.Train);

    internal List<Guid> TestRuns => RunsTo(RunUse.Test);

    /// <summary>Chooses or drops a feature, starting from those of the decoder whose map was clicked. A map only speaks for its own classes.</summary>
    internal void Toggle(Decoder decoder, SpectralFeature feature)
    {
        Features ??= [.. decoder.Training.Features];
        if (!Features.Remove(feature))
        {
            Features.Add(feature);
        }

        (Recipe, Pair) = (Classic, RuleSettings.CommandsOf(decoder.Classes).ToList() is [_, _] pair ? string.Join(',', pair) : Pair);
    }

    internal CandidateRequest Request(ParticipantHistory history) => new()
    {
        Runs = TrainingRuns,
        TestRuns = TestRuns,
        Recipe = Recipe,
        Pair = Pair.Length > 0 ? Pair.Split(',') : null,
        WithRest = WithRest,
        Features = Recipe == Classic && Features is [_, ..] ? Features : null,
        Against = history.DecoderId,
    };

    private List<Guid> RunsTo(RunUse use) => [.. Uses.Where(run => run.Value == use).Select(run => run.Key)];
}

internal enum RunUse
{
    Unused,
    Train,
    Test,
}
