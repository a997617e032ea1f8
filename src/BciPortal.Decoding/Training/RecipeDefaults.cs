using BciPortal.Signals;

namespace BciPortal.Decoding;

/// <summary>Fills in the options whose usual default makes no sense for spike trains or for strokes.</summary>
internal static class RecipeDefaults
{
    public static TrainingOptions For(IReadOnlyList<Recording> recordings, TrainingOptions options)
    {
        options.Settings.DemandSane();
        var spikes = recordings.Count > 0 && recordings.All(recording => SpikeTrains.Are(recording.Channels) && !recording.Channels.Any(channel => channel.Kind == ChannelKind.Eeg));
        if (spikes && options.Recipe is not (AutoRecipe.Name or SpikesRecipe.Name))
        {
            throw new RefusedInputException($"{recordings[0].Name} holds spike trains, which only the recipe {SpikesRecipe.Name} decodes.", new Reason("training-spikes"));
        }

        options = spikes ? options with { Recipe = SpikesRecipe.Name } : options;
        options = options with { Settings = options.Settings.For(options.Recipe) ?? new() };
        return options.Recipe switch
        {
            SpikesRecipe.Name => ForSpikes(recordings, options),
            ReadinessRecipe.Name => ForStrokes(recordings, options),
            _ => options,
        };
    }

    private static TrainingOptions ForSpikes(IReadOnlyList<Recording> recordings, TrainingOptions options)
    {
        if (recordings.FirstOrDefault(recording => !SpikeTrains.Are(recording.Channels)) is { } other)
        {
            throw new RefusedInputException($"{other.Name} holds no spike trains, which the recipe {SpikesRecipe.Name} needs.", new Reason("training-spikes"));
        }

        if (options.Classes.Count == 0)
        {
            // A list of spikes has no usual labels, so every label is a class.
            var labels = recordings.SelectMany(recording => recording.Events).Select(cue => cue.Label).Distinct().Order(StringComparer.Ordinal).ToList();
            var rest = options.Rest ?? labels.Find(label => label.ToUpperInvariant() is "REST" or "IDLE");
            string NameOf(string label) => Intent.Movements.Append(Intent.Start).FirstOrDefault(name => name.Equals(label, StringComparison.OrdinalIgnoreCase) && !labels.Contains(name)) ?? label;
            options = options with { Classes = labels.Where(label => label != rest && label != Intent.Rest).DistinctBy(NameOf).ToDictionary(NameOf), Rest = rest };
        }

        var (spacing, _) = Timing(recordings, options);
        var crowded = spacing < TrialWindow.Default.To && recordings.All(recording => recording.RunId is null);
        return options with
        {
            AllClasses = options.AllClasses || options.Pair is null,
            Window = options.Window ?? (crowded ? new(0, Math.Max(0.25, Math.Min(spacing, options.Settings.Spikes!.WindowSeconds))) : null),
        };
    }

    private static TrainingOptions ForStrokes(IReadOnlyList<Recording> recordings, TrainingOptions options)
    {
        TrialWindow before = new(-options.Settings.Readiness!.WindowSeconds, 0);
        if (recordings.Any(StrokeOnsets.AreLogged))
        {
            return options.Classes.Count > 0
                ? options with { Window = options.Window ?? before }
                : options with { Window = options.Window ?? before, Classes = new Dictionary<string, string> { [Intent.Left] = Intent.Left, [Intent.Right] = Intent.Right }, Rest = options.Rest ?? RestWindows.Label };
        }

        // An event is a short epoch where it ends as the next begins, and a stroke where it is an instant or one of a quick series.
        var (spacing, duration) = Timing(recordings, options);
        var crowded = spacing < TrialWindow.Default.To;
        return options with
        {
            Window = options.Window ?? (crowded && duration >= Math.Max(0.25, 0.9 * spacing) ? new(0, duration) : crowded || duration < 0.25 ? before : null),
        };
    }

    /// <summary>The median time from one cue to the next, and the median duration of a cue, to the millisecond.</summary>
    private static (double Spacing, double Duration) Timing(IReadOnlyList<Recording> recordings, TrainingOptions options)
    {
        var labels = (options.Classes.Count > 0 ? options.Classes.Values : EventLabels.Found(recordings).Select(found => found.Label)).Append(options.Rest).ToHashSet();
        var cues = recordings.Select(recording => recording.Events.Where(cue => labels.Contains(cue.Label)).OrderBy(cue => cue.Onset).ToList()).ToList();
        static double Median(IEnumerable<double> values) => values.Order().ToList() is [_, ..] sorted ? Math.Round(sorted[sorted.Count / 2], 3) : double.PositiveInfinity;
        return (Median(cues.SelectMany(run => run.Zip(run.Skip(1), (cue, next) => next.Onset - cue.Onset))), Median(cues.SelectMany(run => run).Select(cue => cue.Duration)));
    }
}
