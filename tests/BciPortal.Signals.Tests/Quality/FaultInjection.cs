namespace BciPortal.Signals.Tests;

/// <summary>Damages channels of real recordings. A size is a multiple of the channel's own standard deviation.</summary>
internal static class FaultInjection
{
    /// <summary>Each kind with the fault that it should be named as, the size that the study requires, and smaller ones to try.</summary>
    public static IReadOnlyList<(string Kind, SensorFault Fault, double[] Sizes)> Kinds { get; } =
    [
        ("flat, but for noise of", SensorFault.Flat, [0.01, 0.03, 0.1, 0.2]),
        ("railed", SensorFault.Railed, [1]),
        ("clipped after a gain of", SensorFault.Railed, [3, 2, 1.5, 1]),
        ("hum", SensorFault.Hum, [3, 2, 1.5, 1, 0.5]),
        ("drift, a wave", SensorFault.Drift, [3, 2, 1.5, 1]),
        ("drift, a random walk", SensorFault.Drift, [3, 2, 1.5, 1]),
        ("drift, a ramp", SensorFault.Drift, [5, 3, 2, 1]),
        ("pops, peak", SensorFault.Pops, [4, 3, 2, 1]),
        ("noise", SensorFault.Noise, [3, 2, 1, 0.5]),
        ("unlike, share replaced", SensorFault.Unlike, [1, 0.8, 0.6]),
        ("bridged, but for noise of", SensorFault.Bridged, [0.01, 0.02, 0.05, 0.1]),
    ];

    public static Recording Pick(Recording recording, IEnumerable<string> keys)
    {
        var all = recording.Channels.Select(channel => channel.Key).ToList();
        int[] columns = [.. keys.Select(key => all.IndexOf(key))];
        var samples = new float[recording.SampleCount * columns.Length];
        var source = recording.Samples.Span;
        for (var index = 0; index < samples.Length; index++)
        {
            samples[index] = source[(index / columns.Length * all.Count) + columns[index % columns.Length]];
        }

        return new(recording.Name, [.. columns.Select(column => recording.Channels[column])], recording.SampleRateHz, samples, recording.Events);
    }

    public static Recording First(Recording recording, double seconds) =>
        recording with { Samples = recording.Samples[..((int)(seconds * recording.SampleRateHz) * recording.Channels.Count)] };

    public static double[] Trace(Recording recording, int column) =>
        [.. Enumerable.Range(0, recording.SampleCount).Select(sample => (double)recording.Samples.Span[(sample * recording.Channels.Count) + column])];

    /// <summary>A copy in which one channel's value at each sample is replaced.</summary>
    public static Recording Change(Recording recording, int column, Func<int, double, double> change)
    {
        var samples = recording.Samples.ToArray();
        for (var (sample, index) = (0, column); index < samples.Length; sample++, index += recording.Channels.Count)
        {
            samples[index] = (float)change(sample, samples[index]);
        }

        return recording with { Samples = samples };
    }

    public static Recording Inject(Recording recording, int column, string kind, double size, Random random)
    {
        var (trace, rate) = (Trace(recording, column), recording.SampleRateHz);
        var (mean, spread) = (trace.Average(), Spread(trace));
        double Noise() => size * spread * Math.Sqrt(-2 * Math.Log(1 - random.NextDouble())) * Math.Cos(Math.Tau * random.NextDouble());
        Func<int, double, double> Adding(Func<int, double> shape)
        {
            double[] added = [.. Enumerable.Range(0, trace.Length).Select(shape)];
            var gain = size * spread / Spread(added);
            return (sample, value) => value + (gain * added[sample]);
        }

        var (slowHz, state) = (0.05 + (0.35 * random.NextDouble()), 0.0);
        var neighbour = kind.StartsWith("bridged", StringComparison.Ordinal) ? Trace(recording, new SensorLayout(recording.Channels).Neighbours[column][0]) : [];
        return Change(recording, column, kind switch
        {
            "flat, but for noise of" => (_, _) => mean + Noise(),
            "railed" => (_, _) => 8092,
            "clipped after a gain of" => (_, value) => Math.Clamp(size * (value - mean), -spread, spread),
            "hum" => Adding(sample => Math.Sin(Math.Tau * (column % 2 == 0 ? 50 : 60) * sample / rate)),
            "drift, a wave" => Adding(sample => Math.Sin(Math.Tau * slowHz * sample / rate)),
            "drift, a random walk" => Adding(_ => state += Noise()),
            "drift, a ramp" => Adding(sample => sample),
            // One pop in ten seconds, which fades within a third of a second.
            "pops, peak" => (_, value) => value + (state = (state * (1 - (3 / rate))) + (random.NextDouble() < 0.1 / rate ? size * spread : 0)),
            "noise" => (_, value) => value + Noise(),
            "unlike, share replaced" => (sample, value) => (Math.Sqrt(1 - size) * value) + (Math.Sqrt(size) * trace[(sample + (trace.Length / 4) + (column * 100)) % trace.Length]),
            "bridged, but for noise of" => (sample, _) => neighbour[sample] + Noise(),
            _ => throw new ArgumentOutOfRangeException(nameof(kind), kind, null),
        });
    }

    private static double Spread(double[] values) => MathNet.Numerics.Statistics.ArrayStatistics.StandardDeviation(values);
}
