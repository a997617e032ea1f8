using BciPortal.Decoding;
using BciPortal.Signals;

namespace BciPortal.Activities;

/// <summary>How each paradigm's decoder is trained from its calibration runs.</summary>
internal static class ParadigmTraining
{
    public static TrainingOptions Options(string activity, ParadigmPlan plan, IReadOnlyList<Recording> runs)
    {
        var labels = runs.SelectMany(run => run.Events).Select(found => found.Label).ToHashSet();
        return activity switch
        {
            ActivityKinds.Maze => new() { Recipe = "bandpower", Classes = new[] { Intent.Left, Intent.Right }.ToDictionary(name => name), Rest = RestWindows.Label },
            ActivityKinds.Lights => new()
            {
                Recipe = "spikes",
                // A replayed file marks only its presses.
                Rest = labels.Contains(Intent.Rest) ? Intent.Rest : RestWindows.Label,
                Settings = new() { Spikes = new() { Probabilities = plan.Lights.Empirical ? SvmProbabilities.Empirical : SvmProbabilities.Platt } },
            },
            _ => new()
            {
                Recipe = "readiness",
                Rest = RestWindows.Label,
                Settings = new()
                {
                    Readiness = new()
                    {
                        Scheme = Enum.Parse<MulticlassScheme>(plan.Rhythm.Scheme.Replace("-", "", StringComparison.Ordinal), ignoreCase: true),
                        Onsets = plan.Rhythm.SourceIn(plan.LiveCondition() ?? default, runs[0].Channels) switch
                        {
                            StrokeSource.Keys => OnsetSource.Keys,
                            StrokeSource.Emg => OnsetSource.Emg,
                            _ => OnsetSource.Notes,
                        },
                    },
                },
            },
        };
    }
}
