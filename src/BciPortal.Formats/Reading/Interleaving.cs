using System.Runtime.CompilerServices;

namespace BciPortal.Formats;

/// <summary>Turns signals that lie one after another into samples that hold a value of each.</summary>
internal static class Interleaving
{
    /// <summary>Reads signals of equal length into one array.</summary>
    public static float[] ReadAll(RecordingReader reader, int[] signals)
    {
        var samples = new float[reader.Signals[signals[0]].Samples * signals.Length];
        var done = new int[signals.Length];
        foreach (var block in reader.Blocks())
        {
            for (var column = 0; column < signals.Length; column++)
            {
                var values = block[signals[column]];
                Scatter(values, samples.AsSpan(done[column] * signals.Length), column, signals.Length);
                done[column] += values.Length;
            }
        }

        return samples;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Scatter(ReadOnlySpan<float> values, Span<float> samples, int column, int columns)
    {
        foreach (var value in values)
        {
            samples[column] = value;
            column += columns;
        }
    }
}
