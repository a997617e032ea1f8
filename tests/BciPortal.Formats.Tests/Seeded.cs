using CsCheck;

namespace BciPortal.Formats.Tests;

internal static class Seeded
{
    /// <summary>Checks a property on the same cases every time. CsCheck's own seed fixes only the first.</summary>
    public static void Check<T>(Gen<T> cases, int count, Action<T> property)
    {
        for (var seed = 1UL; seed <= (ulong)count; seed++)
        {
            cases.Sample(property, seed: new PCG(1, seed * 0x9E3779B97F4A7C15).ToString(), iter: 1, threads: 1);
        }
    }
}
