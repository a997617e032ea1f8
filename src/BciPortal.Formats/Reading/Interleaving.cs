using System.Runtime.CompilerServices;
using System.Runtime.ExceptionServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace BciPortal.Formats;

/// <summary>Turns signals that lie one after another into samples that hold a value of each. The benchmark <c>files</c> measures it.</summary>
internal static class Interleaving
{
    private const int Tile = 8, ValuesPerPart = 1 << 22;

    /// <summary>Reads signals of equal length into one array.</summary>
    public static float[] ReadAll(RecordingReader reader, int[] signals)
    {
        var length = (int)reader.Signals[signals[0]].Samples * signals.Length;
        if (reader.Layout is not { } layout || length < 2 * ValuesPerPart)
        {
            var few = new float[length];
            Fill(reader.Blocks(), signals, few);
            return few;
        }

        var samples = GC.AllocateUninitializedArray<float>(length);
        AskForHugePages(samples);
        layout = layout with { Fields = [.. signals.Select(signal => layout.Fields[signal])] };
        var (parts, perRecord) = ((int)Math.Min(Math.Min(length / ValuesPerPart, 2 * Environment.ProcessorCount), layout.Records), (int)(length / layout.Records));
        try
        {
            Parallel.For(0, parts, part =>
            {
                var (from, to) = (layout.Records * part / parts, layout.Records * (part + 1) / parts);
                var slice = layout with { DataOffset = layout.DataOffset + (from * layout.RecordBytes), Records = to - from };
                Fill(slice.Blocks(), [.. Enumerable.Range(0, signals.Length)], samples.AsSpan((int)from * perRecord, (int)(to - from) * perRecord));
            });
        }
        catch (AggregateException failures)
        {
            ExceptionDispatchInfo.Throw(failures.InnerExceptions[0]);
        }

        return samples;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Fill(IEnumerable<SampleBlock> blocks, int[] signals, Span<float> samples)
    {
        var (columns, done) = (signals.Length, new int[signals.Length]);
        foreach (var block in blocks)
        {
            var tiled = 0;
            for (var column = 0; column < columns; column++)
            {
                if (column % Tile == 0)
                {
                    // Signals of one stream come together, but two streams of equal length need not.
                    var together = Avx.IsSupported && column + Tile <= columns && !done.AsSpan(column, Tile).ContainsAnyExcept(done[column]);
                    tiled = together ? Transpose(block, signals.AsSpan(column, Tile), samples[(done[column] * columns)..], column, columns) : 0;
                }

                var values = block[signals[column]];
                for (var i = tiled; i < values.Length; i++)
                {
                    samples[((done[column] + i) * columns) + column] = values[i];
                }

                done[column] += values.Length;
            }
        }
    }

    /// <summary>Copies eight signals in tiles of eight by eight, and gives how many values of each that was.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int Transpose(SampleBlock block, ReadOnlySpan<int> signals, Span<float> samples, int column, int columns)
    {
        ReadOnlySpan<Vector256<float>> a = Tiles(block[signals[0]]), b = Tiles(block[signals[1]]), c = Tiles(block[signals[2]]), d = Tiles(block[signals[3]]),
            e = Tiles(block[signals[4]]), f = Tiles(block[signals[5]]), g = Tiles(block[signals[6]]), h = Tiles(block[signals[7]]);
        var tiles = Math.Min(Math.Min(Math.Min(a.Length, b.Length), Math.Min(c.Length, d.Length)), Math.Min(Math.Min(e.Length, f.Length), Math.Min(g.Length, h.Length)));
        for (var i = 0; i < tiles; i++)
        {
            var rows = samples[((i * Tile * columns) + column)..];
            Store(Avx.UnpackLow(a[i], b[i]), Avx.UnpackLow(c[i], d[i]), Avx.UnpackLow(e[i], f[i]), Avx.UnpackLow(g[i], h[i]), rows, columns);
            Store(Avx.UnpackHigh(a[i], b[i]), Avx.UnpackHigh(c[i], d[i]), Avx.UnpackHigh(e[i], f[i]), Avx.UnpackHigh(g[i], h[i]), rows[(2 * columns)..], columns);
        }

        return tiles * Tile;
    }

    /// <summary>Each argument holds pairs of two signals for rows 0, 1, 4 and 5.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Store(Vector256<float> ab, Vector256<float> cd, Vector256<float> ef, Vector256<float> gh, Span<float> rows, int columns)
    {
        Vector256<float> evenLeft = Avx.Shuffle(ab, cd, 0x44), evenRight = Avx.Shuffle(ef, gh, 0x44), oddLeft = Avx.Shuffle(ab, cd, 0xEE), oddRight = Avx.Shuffle(ef, gh, 0xEE);
        Avx.Permute2x128(evenLeft, evenRight, 0x20).CopyTo(rows);
        Avx.Permute2x128(oddLeft, oddRight, 0x20).CopyTo(rows[columns..]);
        Avx.Permute2x128(evenLeft, evenRight, 0x31).CopyTo(rows[(4 * columns)..]);
        Avx.Permute2x128(oddLeft, oddRight, 0x31).CopyTo(rows[(5 * columns)..]);
    }

    private static ReadOnlySpan<Vector256<float>> Tiles(ReadOnlySpan<float> values) => MemoryMarshal.Cast<float, Vector256<float>>(values);

    // With pages of 4 kB, Linux takes longer to hand out the array than we take to fill it. A refusal costs only that time.
    private static void AskForHugePages(float[] samples)
    {
        const int hugePages = 14, hugePageBytes = 2 << 20;
        if (OperatingSystem.IsLinux())
        {
            using PinnedGCHandle<float[]> pinned = new(samples);
            var start = Marshal.UnsafeAddrOfPinnedArrayElement(samples, 0);
            var first = (start + hugePageBytes - 1) & -hugePageBytes;
            _ = Advise(first, (start + ((nint)samples.Length * sizeof(float)) - first) & -hugePageBytes, hugePages);
        }
    }

    [DllImport("libc", EntryPoint = "madvise")]
    private static extern int Advise(nint address, nint bytes, int advice);
}
