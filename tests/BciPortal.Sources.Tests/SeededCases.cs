using CsCheck;

namespace BciPortal.Sources.Tests;

/// <summary>CsCheck's own seed fixes only the first case. A property that rare bad luck can break needs all of them fixed.</summary>
internal static class SeededCases
{
    public static T[] Of<T>(Gen<T> generator, int count)
    {
        PCG random = new(1, 1);
        return [.. Enumerable.Range(0, count).Select(index => generator.Generate(random, null, out _))];
    }
}
