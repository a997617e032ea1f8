using BciPortal.Signals;

namespace BciPortal.Decoding;

/// <summary>Completes a recording's events before trials are cut from it: the onsets of strokes, and rest between trials.</summary>
internal static class Cues
{
    /// <summary>How far past a list's last spike a trial's window may reach.</summary>
    private const double SilenceSeconds = 1;

    public static Recording Of(Recording recording, Decoder decoder) => Of(recording, decoder.Classes, decoder.Document.Labels, decoder.Document.Window, decoder.Training.Settings?.Readiness);

    /// <param name="strokes">Null for any recipe but <c>readiness</c>.</param>
    public static Recording Of(Recording recording, IReadOnlyList<string> classes, IReadOnlyList<string> labels, TrialWindow? window, ReadinessSettings? strokes)
    {
        var asRecorded = recording.Events;
        recording = strokes is null ? recording : StrokeOnsets.Marked(recording, classes.Zip(labels).ToDictionary(), strokes.Onsets);
        window ??= recording.RunId is null ? TrialWindow.Default : null;
        var classByLabel = EventLabels.For(recording, classes, labels);
        var restLabel = classByLabel.FirstOrDefault(pair => pair.Value == Intent.Rest).Key;
        if (classes.Zip(labels).Contains((Intent.Rest, RestWindows.Label)) && !recording.Events.Any(cue => cue.Label == restLabel))
        {
            // A movement that is not among the classes is no rest either.
            var tasks = classByLabel.Keys.Union(EventLabels.Found([recording]).Select(found => found.Label)).ToHashSet();
            var found = recording.Events.Where(cue => tasks.Contains(cue.Label)).ToList();

            // Nor is a stroke whose key or burst was missed.
            var missed = asRecorded.Where(cue => (tasks.Contains(cue.Label) || StrokeOnsets.IsMark(cue)) && !found.Exists(stroke => Math.Abs(stroke.Onset - cue.Onset) <= StrokeOnsets.ReachSeconds));
            var rests = RestWindows.Between(strokes is null ? found : found.Concat(missed), window, strokes?.RestShiftSeconds ?? RestWindows.ShiftSeconds, restLabel);
            recording = recording with { Events = [.. recording.Events.Concat(rests).OrderBy(cue => cue.Onset)] };
        }

        return recording.RunId is null && recording.Channels.All(channel => channel.Kind == ChannelKind.Spikes) ? WithSilence(recording, classByLabel, window!) : recording;
    }

    /// <summary>A list of spikes ends with its last row, though the last trial's window may go on a little.</summary>
    private static Recording WithSilence(Recording recording, Dictionary<string, string> classByLabel, TrialWindow window)
    {
        var end = recording.Events.Where(cue => classByLabel.ContainsKey(cue.Label) && cue.Onset + window.From < recording.Duration)
            .Select(cue => cue.Onset + window.To).Where(time => time <= recording.Duration + SilenceSeconds).Append(0).Max();
        if (end <= recording.Duration)
        {
            return recording;
        }

        var samples = new float[(int)Math.Ceiling(end * recording.SampleRateHz) * recording.Channels.Count];
        recording.Samples.CopyTo(samples);
        return recording with { Samples = samples };
    }
}
