using CsCheck;

namespace BciPortal.Decoding.Tests;

internal static class Seeded
{
    /// <summary>Checks a property on the same cases every time.</summary>
    public static void Check<T>(Gen<T> cases, int count, Action<T> property)
    {
        foreach (var seed in Enumerable.Range(1, count))
        {
            cases.Sample(property, seed: new PCG(2, (ulong)seed * 0x9E3779B97F4A7C15).ToString(), iter: 1, threads: 1);
        }
    }
}
