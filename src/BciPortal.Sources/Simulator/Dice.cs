namespace BciPortal.Sources;

/// <summary>Seeded random numbers (SplitMix64) that, unlike <see cref="Random"/>, are unrelated for neighbouring seeds.</summary>
internal sealed class Dice
{
    private ulong _state;

    public Dice(params ReadOnlySpan<int> seeds)
    {
        foreach (var seed in seeds)
        {
            _state = Next() ^ (uint)seed;
        }
    }

    public ulong Next()
    {
        var mixed = _state += 0x9E3779B97F4A7C15;
        mixed = (mixed ^ (mixed >> 30)) * 0xBF58476D1CE4E5B9;
        mixed = (mixed ^ (mixed >> 27)) * 0x94D049BB133111EB;
        return mixed ^ (mixed >> 31);
    }

    public double Between(double low, double high) => low + ((high - low) * (Next() >> 11) / (1UL << 53));

    public double Normal() => Math.Sqrt(-2 * Math.Log(1 - Between(0, 1))) * Math.Cos(Between(0, Math.Tau));

    /// <summary>Mean 0 and variance 1, but uniform: cheap, and normal enough once it is filtered.</summary>
    public float White() => (int)Next() * (1.7320508f / int.MaxValue);

    /// <summary>The time to the next of events that come at random.</summary>
    public double Wait(double meanSeconds) => -meanSeconds * Math.Log(1 - Between(1e-9, 1));
}
