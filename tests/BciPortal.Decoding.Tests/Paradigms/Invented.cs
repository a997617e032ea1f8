using BciPortal.Signals;
using MathNet.Numerics.Distributions;

namespace BciPortal.Decoding.Tests;

/// <summary>Made-up recordings in which each of any number of classes has a signal of its own, for each of the later recipes.</summary>
internal static class Invented
{
    private static readonly string[] Cap = ["C3", "C4", "Cz", "C1", "C2", "F3", "F4", "P3", "P4"];

    public static string[] Commands(int count) => count == 2 ? Examples.Hands : [.. Enumerable.Range(1, count).Select(number => $"c{number}")];

    public static TrainingOptions Options(string recipe, string[] commands, bool rest) => new()
    {
        Recipe = recipe,
        Classes = commands.ToDictionary(name => name),
        AllClasses = true,
        Rest = rest ? RestWindows.Label : null,
        Window = recipe == ReadinessRecipe.Name ? null : new(0, 1.5),
    };

    public static Recording For(string recipe, string[] commands, int seed, double rateHz = 100, int trialsPerClass = 8)
    {
        Random random = new(seed);
        var order = Enumerable.Range(0, commands.Length * trialsPerClass).Select(index => index % commands.Length).ToArray();
        random.Shuffle(order);
        var (strokes, spikes) = (recipe == ReadinessRecipe.Name, recipe == SpikesRecipe.Name);
        var period = strokes ? 2.5 : 5;

        // Onsets lie anywhere on the grid of steps.
        double[] onsets = [.. order.Select((_, trial) => (period * (trial + 0.5)) + (0.2 * random.NextDouble()))];
        Channel[] channels = spikes ? [.. Cap.Select((_, unit) => SpikeTrains.Unit($"{unit + 1}"))] : [.. Cap.Select(name => Montage.ChannelFor(name))];
        var samples = new float[(int)(period * (order.Length + 0.5) * rateHz) * channels.Length];
        for (var index = 0; index < samples.Length; index++)
        {
            var (sample, channel) = Math.DivRem(index, channels.Length);
            var trial = Math.Min((int)(sample / rateHz / period), order.Length - 1);
            var (since, own) = ((sample / rateHz) - onsets[trial], order[trial] == (commands.Length == 2 && channel < 2 ? 1 - channel : channel));
            samples[index] = spikes ? Poisson.Sample(random, (own && since is >= 0 and < 1.5 ? 50 : 8) / rateHz)
                : (float)(Normal.Sample(random, 1000 * channel, 4) + (strokes
                    ? own && since is > -0.5 and < 0.1 ? -30 * (since + 0.5) : 0
                    : (own && since is >= 0 and < 1.5 ? 2 : 8) * Math.Sin((Math.Tau * 11.5 * sample / rateHz) + channel)));
        }

        return new($"invented-{seed}", channels, rateHz, samples, [.. order.Zip(onsets, (which, onset) => new RecordingEvent(onset, strokes ? 0 : 1.5, commands[which]))]);
    }

    /// <summary>The recording with one more channel, whose value at each second is given.</summary>
    public static Recording Plus(this Recording recording, string label, Func<double, double> microvolts) => recording with
    {
        Channels = [.. recording.Channels, Montage.ChannelFor(label)],
        Samples = recording.Samples.ToArray().Chunk(recording.Channels.Count).SelectMany((sample, index) => sample.Append((float)microvolts(index / recording.SampleRateHz))).ToArray(),
    };
}
