using System.Numerics.Tensors;

namespace BciPortal.Signals;

/// <summary>
/// Event-related desynchronisation and synchronisation: (P − R) / R, where P is the power at a time and frequency,
/// averaged over a class's trials, and R the mean power in the rest before all trials. Spectra come from 250 ms Hann
/// windows every 125 ms.
/// </summary>
internal sealed class ErdMap
{
    private const double WindowSeconds = 0.25;
    private const double HopSeconds = 0.125;
    private const double FirstSecond = -3;
    private const double LastSecond = 4;

    // The arrow comes a second before the feedback, and people start with it.
    private const double RestEnds = -1.125;

    // The mean of a few channels is much of each one's own signal.
    private const int ChannelsForAverageReference = 8;

    private readonly Dictionary<string, Sums> _byClass = [];
    private readonly double[,] _rest;
    private int _restWindows;

    /// <param name="trials">Each starts at its onset, and counts for as long as it lasts.</param>
    /// <param name="badChannels">Left out, so that the common average reference does not spread them.</param>
    public ErdMap(Recording recording, IEnumerable<RecordingEvent> trials, IReadOnlyCollection<string> badChannels)
    {
        var used = recording.Channels.Index().Where(channel => channel.Item.Kind == ChannelKind.Eeg && !badChannels.Contains(channel.Item.Key)).ToList();
        Channels = [.. used.Select(channel => channel.Item)];
        Frequencies = [.. Enumerable.Range(2, 19).Select(step => 2.0 * step).Where(hz => hz < recording.SampleRateHz / 2)];
        _rest = new double[Channels.Count, Frequencies.Count];

        var length = (int)StepClock.Samples(WindowSeconds, recording.SampleRateHz);
        var waves = Frequencies.Select(hz => (Cos: Wave(Math.Cos, hz), Sin: Wave(Math.Sin, hz))).ToArray();
        var window = used.Select(_ => new float[length]).ToArray();
        int[] columns = [.. used.Select(channel => channel.Index)];
        foreach (var trial in trials)
        {
            var sums = _byClass.TryGetValue(trial.Label, out var known)
                ? known
                : _byClass[trial.Label] = new(new double[Channels.Count, Frequencies.Count, Seconds.Count], new int[Seconds.Count]);
            for (var time = 0; time < Seconds.Count && Seconds[time] <= trial.Duration; time++)
            {
                var start = StepClock.Samples(trial.Onset + Seconds[time] - (WindowSeconds / 2), recording.SampleRateHz);
                if (Cut(recording, start, length, columns, window))
                {
                    Add(sums, time, window, waves);
                }
            }
        }

        float[] Wave(Func<double, double> shape, double hz) =>
        [
            .. Enumerable.Range(0, length).Select(n =>
                (float)(Math.Pow(Math.Sin(Math.PI * (n + 0.5) / length), 2) * shape(Math.Tau * hz * n / recording.SampleRateHz))),
        ];
    }

    /// <summary>The centre of each window, from a trial's onset.</summary>
    public static IReadOnlyList<double> Seconds { get; } =
        [.. Enumerable.Range(0, (int)((LastSecond - FirstSecond) / HopSeconds) + 1).Select(hop => FirstSecond + (hop * HopSeconds))];

    public IReadOnlyList<Channel> Channels { get; }

    public IReadOnlyList<double> Frequencies { get; }

    public IReadOnlyList<string> Classes => [.. _byClass.Keys.Order(StringComparer.Ordinal)];

    /// <summary>The change as a fraction; null where under a third of the trials lasted so long, or the channel is flat.</summary>
    public double? Change(string className, int channel, int frequency, int time)
    {
        var (power, windows) = _byClass[className];
        return windows[time] > 0 && 3 * windows[time] >= windows.Max() && _rest[channel, frequency] > 0
            ? (power[channel, frequency, time] / windows[time] / (_rest[channel, frequency] / _restWindows)) - 1
            : null;
    }

    /// <summary>The change of a band's whole power, from half a second after the onset on.</summary>
    public double? BandChange(string className, int channel, double lowHz, double highHz)
    {
        var (power, windows) = _byClass[className];
        var bins = Enumerable.Range(0, Frequencies.Count).Where(bin => Frequencies[bin] >= lowHz && Frequencies[bin] <= highHz).ToList();
        var times = Enumerable.Range(0, Seconds.Count).Where(time => Seconds[time] >= 0.5).ToList();
        var (count, rest) = (times.Sum(time => windows[time]), bins.Sum(bin => _rest[channel, bin]));
        return count > 0 && rest > 0 ? (times.Sum(time => bins.Sum(bin => power[channel, bin, time])) / count / (rest / _restWindows)) - 1 : null;
    }

    private static bool Cut(Recording recording, long start, int length, int[] columns, float[][] window)
    {
        if (start < 0 || start + length > recording.SampleCount || recording.Gaps.Any(gap => gap > start && gap < start + length))
        {
            return false;
        }

        var width = recording.Channels.Count;
        var samples = recording.Samples.Span.Slice((int)start * width, length * width);
        var average = new float[length];
        foreach (var (row, column) in window.Zip(columns))
        {
            for (var n = 0; n < length; n++)
            {
                row[n] = samples[(n * width) + column];
            }

            TensorPrimitives.Subtract(row, TensorPrimitives.Sum(row) / length, row);
            TensorPrimitives.MultiplyAdd(row, 1f / columns.Length, average, average);
        }

        foreach (var row in columns.Length >= ChannelsForAverageReference ? window : [])
        {
            TensorPrimitives.Subtract(row, average, row);
        }

        return float.IsFinite(TensorPrimitives.Sum(average));
    }

    private void Add(Sums sums, int time, float[][] window, (float[] Cos, float[] Sin)[] waves)
    {
        var resting = Seconds[time] <= RestEnds;
        sums.Windows[time]++;
        _restWindows += resting ? 1 : 0;
        for (var channel = 0; channel < window.Length; channel++)
        {
            for (var bin = 0; bin < waves.Length; bin++)
            {
                double real = TensorPrimitives.Dot(window[channel], waves[bin].Cos), imaginary = TensorPrimitives.Dot(window[channel], waves[bin].Sin);
                var power = (real * real) + (imaginary * imaginary);
                sums.Power[channel, bin, time] += power;
                _rest[channel, bin] += resting ? power : 0;
            }
        }
    }

    private sealed record Sums(double[,,] Power, int[] Windows);
}
