using System.Diagnostics;
using System.Globalization;

namespace BciPortal.Server.Tests.Faults;

/// <summary>What the test saw of a run from outside the agent. Times are seconds of the witness's own clock.</summary>
internal sealed record SeenRun(Guid Id, double Started)
{
    /// <summary>When it was told to stop, its agent was killed, or it was seen to have ended.</summary>
    public double? Over { get; set; }

    public bool Killed { get; set; }

    public bool Stopped { get; set; }
}

/// <summary>The record that the portal's runs are held against: each sample that left the amplifier and when, and what was done to the laptop.</summary>
internal sealed class Witness
{
    public const int Channels = 8;

    private const double MicrovoltsPerCount = 4.5e6 / 24 / 8_388_607;

    private readonly Lock _lock = new();
    private readonly long _began = Stopwatch.GetTimestamp();
    private readonly List<double> _sentAt = [];
    private readonly List<(double From, double To)> _fullDisks = [];
    private readonly List<(double At, double Seconds)> _starved = [];
    private readonly Dictionary<string, long> _waitedByThread = [];

    public List<SeenRun> Runs { get; } = [];

    public double Now => Stopwatch.GetElapsedTime(_began).TotalSeconds;

    /// <summary>The run that is being recorded.</summary>
    public SeenRun? Open => Locked(() => Runs is [.., { Over: null } run] ? run : null);

    /// <summary>The converter's counts. The first two channels spell the sample's number, the others are noise, and none is 0.</summary>
    public static int CountOf(int sample, int channel) => 1 + channel switch
    {
        0 => sample % 4096,
        1 => sample / 4096,
        _ => (int)((uint)HashCode.Combine(sample, channel) % 4096),
    };

    /// <summary>The number of a stored sample; null if the amplifier never made such a one.</summary>
    public static int? NumberOf(float[] microvolts)
    {
        int[] counts = [.. microvolts.Select(value => (int)Math.Round(value / MicrovoltsPerCount))];
        var number = counts[0] - 1 + (4096 * (counts[1] - 1));
        return counts.SequenceEqual(Enumerable.Range(0, Channels).Select(channel => CountOf(number, channel))) ? number : null;
    }

    public void Sample(Span<float> microvolts)
    {
        lock (_lock)
        {
            for (var channel = 0; channel < Channels; channel++)
            {
                microvolts[channel] = (float)(CountOf(_sentAt.Count, channel) * MicrovoltsPerCount);
            }

            _sentAt.Add(Now);
        }
    }

    public void Hear(string line)
    {
        lock (_lock)
        {
            if (line.StartsWith(InnerCaregiver.Started, StringComparison.Ordinal))
            {
                Runs.Add(new(Guid.Parse(line.Split(' ')[^1]), Now));
            }
            else if (line.StartsWith(InnerCaregiver.Ended, StringComparison.Ordinal))
            {
                Open?.Over = Now;
            }
        }
    }

    /// <summary>Call it just before the run is stopped or its agent is killed.</summary>
    public void End(bool killed)
    {
        lock (_lock)
        {
            if (Open is { } run)
            {
                (run.Over, run.Killed, run.Stopped) = (Now, killed, !killed);
            }
        }
    }

    /// <summary>The agent did nothing after this <see cref="Stopwatch"/> timestamp, whatever it was told.</summary>
    public void Froze(long timestamp)
    {
        lock (_lock)
        {
            if (Stopwatch.GetElapsedTime(_began, timestamp).TotalSeconds is var at && Runs is [.., var run] && !(run.Over < at))
            {
                (run.Over, run.Killed, run.Stopped) = (at, true, false);
            }
        }
    }

    public void DiskWasFull(double since) => _fullDisks.Add((since, Now));

    /// <summary>When the disk first was full in the run's time.</summary>
    public double? DiskFullDuring(SeenRun run) =>
        _fullDisks.Where(full => full.From < run.Over && full.To > run.Started - Lag(run, full.To)).Select(full => (double?)full.From).FirstOrDefault();

    /// <summary>Notes how long the agent's threads have stood in line for a processor, which on a busy machine is time that it never had.</summary>
    public void Watch(int processId)
    {
        lock (_lock)
        {
            try
            {
                var longest = 0L;
                foreach (var thread in Directory.GetDirectories(FormattableString.Invariant($"/proc/{processId}/task")))
                {
                    var waited = long.Parse(File.ReadAllText(Path.Combine(thread, "schedstat")).Split(' ')[1], CultureInfo.InvariantCulture);
                    longest = Math.Max(longest, waited - _waitedByThread.GetValueOrDefault(thread));
                    _waitedByThread[thread] = waited;
                }

                _starved.Add((Now, longest / 1e9));
            }
            catch (IOException)
            {
                // A thread has just ended, or the process.
            }
        }
    }

    public double StarvedBetween(double from, double to) => _starved.Where(look => look.At > from && look.At < to + 0.3).Sum(look => look.Seconds);

    /// <summary>When a sample left the amplifier; never, for one that did not.</summary>
    public double SentAt(int sample) => sample < _sentAt.Count ? _sentAt[sample] : double.PositiveInfinity;

    public int FirstSampleAfter(double time) => _sentAt.BinarySearch(time) is var found && found < 0 ? ~found : found;

    // A run that could not even be created may be announced a moment after the disk was freed.
    private double Lag(SeenRun run, double since) => run.Killed || run.Stopped ? 0 : 1 + StarvedBetween(since, run.Started);

    private T Locked<T>(Func<T> read)
    {
        lock (_lock)
        {
            return read();
        }
    }
}
