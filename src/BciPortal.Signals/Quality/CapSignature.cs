namespace BciPortal.Signals;

/// <summary>How a cap sat on one day: how much the signals of each pair of working sensors differed. It holds no EEG.</summary>
/// <param name="Channels">The sensors' standard names.</param>
/// <param name="LogDistances">For the pairs (1,0), (2,0), (2,1), …: the mean logarithm of their difference in microvolts.</param>
/// <param name="LogSizes">The same for each sensor's own size.</param>
internal sealed record CapSignature(IReadOnlyList<string> Channels, IReadOnlyList<float> LogDistances, IReadOnlyList<float> LogSizes)
{
    public const int CurrentVersion = 1;

    public int Version { get; init; } = CurrentVersion;

    /// <summary>A signature of a newer version, or a damaged one, is left out of comparisons.</summary>
    public bool IsReadable() =>
        Version <= CurrentVersion && LogSizes.Count == Channels.Count && LogDistances.Count == Channels.Count * (Channels.Count - 1) / 2;

    public float Between(int first, int second) => LogDistances[PairIndex(first, second)];

    public static int PairIndex(int first, int second) =>
        (Math.Max(first, second) * (Math.Max(first, second) - 1) / 2) + Math.Min(first, second);
}
