using System.Numerics.Tensors;
using BciPortal.Signals;

namespace BciPortal.Decoding.Tests;

/// <summary>Altered copies of a recording.</summary>
internal static class Edits
{
    public static Recording Only(this Recording recording, IReadOnlyList<string> keys)
    {
        int[] columns = [.. keys.Select(key => SignalDemands.IndexOf(key, recording.Channels))];
        var (samples, source) = (new float[recording.SampleCount * columns.Length], recording.Samples.ToArray());
        for (var index = 0; index < samples.Length; index++)
        {
            samples[index] = source[(index / columns.Length * recording.Channels.Count) + columns[index % columns.Length]];
        }

        return recording with { Channels = [.. columns.Select(column => recording.Channels[column])], Samples = samples };
    }

    /// <param name="change">Gets a sample's index, and its channels to alter.</param>
    public static Recording With(this Recording recording, Action<int, Span<float>> change)
    {
        var (samples, channels) = (recording.Samples.ToArray(), recording.Channels.Count);
        for (var sample = 0; sample < samples.Length / channels; sample++)
        {
            change(sample, samples.AsSpan(sample * channels, channels));
        }

        return recording with { Samples = samples };
    }

    /// <summary>Each channel's gain changed by up to ±50%.</summary>
    public static Recording WithGains(this Recording recording, int seed)
    {
        Random random = new(seed);
        float[] gains = [.. recording.Channels.Select(_ => 0.5f + random.NextSingle())];
        return recording.With((_, sample) => TensorPrimitives.Multiply(sample, gains, sample));
    }

    public static Recording WithDead(this Recording recording, int channel, double fromSeconds = 0) =>
        recording.With((index, sample) => sample[channel] = index >= fromSeconds * recording.SampleRateHz ? 0 : sample[channel]);

    public static Recording CutAt(this Recording recording, double seconds) =>
        recording with { Samples = recording.Samples[..((int)StepClock.Samples(seconds, recording.SampleRateHz) * recording.Channels.Count)] };

    /// <summary>A PhysioNet run with its trials, each with the rest before it, in a random order, or then sorted by label.</summary>
    public static Recording Reordered(this Recording recording, int seed, bool byLabel = false)
    {
        int At(double seconds) => Math.Min((int)StepClock.Samples(seconds, recording.SampleRateHz) * recording.Channels.Count, recording.Samples.Length);
        var pieces = recording.Events.Chunk(2).Where(pair => pair.Length == 2).Select(pair => (Before: pair[0], Task: pair[1])).ToArray();
        new Random(seed).Shuffle(pieces);
        List<float> samples = [];
        List<RecordingEvent> events = [];
        foreach (var (rest, task) in pieces.OrderBy(piece => byLabel ? piece.Task.Label : "", StringComparer.Ordinal))
        {
            events.Add(task with { Onset = (samples.Count / recording.Channels.Count / recording.SampleRateHz) + task.Onset - rest.Onset });
            samples.AddRange(recording.Samples.Span[At(rest.Onset)..At(task.Onset + task.Duration)]);
        }

        return recording with { Samples = samples.ToArray(), Events = events };
    }
}
