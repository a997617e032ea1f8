using CsCheck;

namespace BciPortal.Sources.Tests;

public sealed class StampTimelineTests
{
    private const double Rate = 500;

    [Fact]
    public void EvenStampsShowEveryLossExactlyDespiteClockDrift() =>
        Gen.Select(Gen.Int[1, 40].Array[1, 8], Gen.Double[-3e-4, 3e-4], Gen.Int[1, 64]).SampleSeeded((losses, drift, chunk) =>
        {
            var expected = losses.Select((length, index) => (At: 300 * (index + 1), Length: (long)length)).ToList();
            var stamps = Enumerable.Range(0, 4000).Select(sample => 1e5 + ((sample + expected.Where(loss => loss.At <= sample).Sum(loss => loss.Length)) * (1 + drift) / Rate));

            Assert.Equal(expected, Losses(new(Rate), stamps.Chunk(chunk)));
        }, iter: 50);

    [Fact]
    public void ChunksStampedWhenTheyAreSentShowNoLossButARealGap() => Assert.All(SeededCases.Of(Gen.Select(Gen.Int, Gen.Double[0.001, 0.04]), 50), drawn =>
    {
        var (random, jitter) = (new Random(drawn.Item1), drawn.Item2);
        var chunks = Enumerable.Range(0, 1500).Select(chunk => Chunk((chunk * 10 / Rate) + (chunk >= 1000 ? 0.5 : 0) + (jitter * random.NextDouble()), 10));

        var loss = Assert.Single(Losses(new(Rate), chunks));

        Assert.Equal(10_000, loss.At);
        Assert.InRange(loss.Length, 250 - (jitter * Rate) - 1, 250 + (jitter * Rate) + 1);
    });

    [Fact]
    public void ASenderThatStallsAndCatchesUpHasLostNothing() =>
        Assert.Empty(Losses(new(Rate), Enumerable.Range(0, 300).Select(chunk => Chunk(chunk is > 100 and < 160 ? 3.2 : chunk * 10 / Rate, 10))));

    [Theory]
    [InlineData(250)]
    [InlineData(512)]
    public void AWrongRateIsNoticedAndThenNoLongerTakenForLosses(double trueHz)
    {
        StampTimeline timeline = new(Rate);

        var losses = Losses(timeline, Enumerable.Range(0, (int)(20 * trueHz)).Select(sample => sample / trueHz).Chunk(10));

        Assert.Equal(trueHz, timeline.Rate.TrueHz!.Value, 0.5);
        Assert.DoesNotContain(losses, loss => loss.At > 8 * trueHz);
    }

    [Fact]
    public void AnyStampsLetEverySampleThrough() => Gen.Double.Array[0, 300].SampleSeeded(stamps =>
        Assert.All(Losses(new(Rate), stamps.Chunk(7)), loss => Assert.InRange(loss.Length, 1, long.MaxValue)), iter: 200);

    private static double[] Chunk(double sentAt, int samples) => [.. Enumerable.Range(1, samples).Select(sample => sentAt - ((samples - sample) / Rate))];

    private static List<(int At, long Length)> Losses(StampTimeline timeline, IEnumerable<double[]> chunks)
    {
        List<(int, long)> losses = [];
        var (added, released) = (0, 0);
        foreach (var chunk in chunks.Append([]))
        {
            timeline.Add(chunk);
            added += chunk.Length;
            while (timeline.Release(ended: chunk.Length == 0) is ([_, ..] stamps, var lost))
            {
                losses.AddRange(lost != 0 ? [(released, lost)] : []);
                released += stamps.Length;
            }
        }

        Assert.Equal(added, released);
        return losses;
    }
}
