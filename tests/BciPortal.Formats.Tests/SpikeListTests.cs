using System.Globalization;
using BciPortal.Signals;
using CsCheck;

namespace BciPortal.Formats.Tests;

public sealed class SpikeListTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void EverySpikeLandsInItsBinHoweverTheListWasSaved() => Seeded.Check(
        Gen.Select(Gen.Select(Gen.Int[0, 400_000], Gen.Int[1, 12]).Array[1, 200], Gen.Int[0, 2], Gen.Shuffle(Enumerable.Range(0, 3).ToArray()), Gen.Bool),
        40,
        drawn =>
        {
            var (spikes, dialect, order, asFloats) = drawn;
            string Line(params string[] cells) => string.Join(",;\t"[dialect], order.Select(column => dialect == 1 ? cells[column].Replace('.', ',') : cells[column]));
            var rows = spikes.Select(spike => Line((spike.Item1 / 1000.0).ToString(CultureInfo.InvariantCulture), $"{spike.Item2}{(asFloats ? ".0" : "")}", ""));

            var read = Load(string.Join("\r\n", ["Day 3", Line("Time", "Unit", "Event"), Line("1.5", "", "go"), .. rows]));

            var width = read.Channels.Count;
            Assert.Equal(spikes.Select(spike => spike.Item2).Distinct().Order().Select(unit => SpikeTrains.Unit($"{unit}")), read.Channels);
            Assert.Equal([new RecordingEvent(1.5, 0, "go")], read.Events);
            Assert.Equal(spikes.Length, System.Numerics.Tensors.TensorPrimitives.Sum(read.Samples.Span));
            Assert.All(spikes.CountBy(spike => (Bin: spike.Item1 / 5, Unit: $"{spike.Item2}")), same =>
                Assert.Equal(same.Value, read.Samples.Span[(same.Key.Bin * width) + read.Channels.TakeWhile(channel => channel.Label != same.Key.Unit).Count()]));
        });

    [Fact]
    public void AClocksTimesAreCountedFromTheFirstRow() =>
        Assert.Equal(0.25, Load("time,unit,event\n1700000000.25,,go\n1700000001,a,").Events[0].Onset);

    [Theory]
    [InlineData("time,unit,event\n", "no spikes")]
    [InlineData("time,unit,event\n1,,go", "no spikes")]
    [InlineData("time,unit,event\n1,2,\nsoon,2,", "line 3")]
    [InlineData("time,unit,event\n1,2,\n#N/A,2,", "line 3")]
    [InlineData("time,unit,event\n1,5,2,go", "4 cells")]
    [InlineData("time,unit,event\n1,2,\n9e8,2,", "in seconds")]
    public void ADamagedListIsRefusedWithTheCause(string text, string cause) =>
        Assert.Contains(cause, Assert.Throws<RefusedInputException>(() => Load(text)).Message, StringComparison.Ordinal);

    private Recording Load(string text)
    {
        File.WriteAllText(_folder.PathOf("spikes.csv"), text);
        return RecordingFile.Load(_folder.PathOf("spikes.csv"));
    }
}
