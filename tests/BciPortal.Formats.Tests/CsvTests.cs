using System.Globalization;
using System.Text;
using BciPortal.Signals;
using CsCheck;

namespace BciPortal.Formats.Tests;

public sealed class CsvTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void ATableIsTheSameHoweverItWasSaved()
    {
        var dialects = Gen.Select(
            Gen.OneOf(",", ";", "\t", ", ", "|"),
            Gen.OneOf((".", ""), (",", ""), (".", ","), (",", "."), (",", "\u00A0"), (".", "'")),
            Gen.OneOf("\n", "\r\n", "\r", "\n\n"),
            Gen.OneOf(new UTF8Encoding(false), Encoding.UTF8, Encoding.Unicode, Encoding.BigEndianUnicode, FileText.Windows1252),
            Gen.OneOf("", "Session 3\n", "# exported 2024-05-06\n", "Rows;40\n\n"),
            Gen.Bool,
            Gen.Shuffle(Enumerable.Range(0, 4).ToArray()));
        Seeded.Check(dialects, 200, dialect =>
        {
            var (separator, (point, thousands), lineEnd, encoding, title, quoteAll, order) = dialect;
            NumberFormatInfo numbers = new() { NumberDecimalSeparator = point, NumberGroupSeparator = thousands };
            string Line(params string[] cells) =>
                string.Join(separator, order.Select(column => quoteAll || cells[column].Contains(separator[0], StringComparison.Ordinal) ? $"\"{cells[column]}\"" : cells[column])) + "\n";
            var text = title + Line("Time", "C3 (µV)", "C4 [mV]", "Marker") + string.Concat(Enumerable.Range(0, 40).Select(row =>
                Line((row / 250.0).ToString("N3", numbers), ((row * 100.25) - 2000).ToString("N2", numbers), (row + 1.125).ToString("N3", numbers), row == 10 ? "Füße" : "0")));

            var read = RecordingFile.Open(_folder.Write("a.csv", [.. encoding.GetPreamble(), .. encoding.GetBytes(text.Replace("\n", lineEnd, StringComparison.Ordinal))]));

            var c3 = read.Signals[0].Channel.Name == "C3" ? 0 : 1;
            Assert.Equal([250, 250], read.Signals.Select(signal => signal.SampleRateHz));
            Assert.Equal(Enumerable.Range(0, 40).Select(row => (row * 100.25f) - 2000), read.Values(c3));
            Assert.Equal(Enumerable.Range(0, 40).Select(row => (row * 1000f) + 1125), read.Values(1 - c3));
            Assert.Equal([new RecordingEvent(0.04, 0, "Füße")], read.Events);
            Assert.Empty(read.Warnings);
        });
    }

    [Theory]
    [InlineData("time_ms,C3\n0,1.5\n4,-2\n8,3")]
    [InlineData("time,C3\nms,uV\n0,1.5\n4,-2\n8,3")]
    [InlineData("time,C3\n-,-\n0,1.5\n0.004,(2)\n0.008,3")]
    [InlineData("Time （s）,C3\n0,1.5\n0.004,−2\n0.008,3\n,,")]
    [InlineData("# time C3\n0.000   1.5\n0.004  -2\n0.008   3")]
    [InlineData("timestamp,C3\n2024-05-06T23:59:59.996Z,1.5\n2024-05-07T00:00:00Z,-2\n2024-05-07T00:00:00.004Z,3")]
    [InlineData("timestamps;C3\n1486223115.483;1,500\n1486223115.487;-2,000\n1486223115.491;3,000")]
    [InlineData("Sample rate: 250 Hz\nC3\n1.5\n-2\n3")]
    [InlineData("time,1\n0,1.5\n0.004,-2\n0.008,3")]
    [InlineData("time,\"C3\nleft\"\n0,1.5\n0.004,-2\n0.008,3")]
    public void EachWayToSayItGivesTheSameChannel(string text)
    {
        var read = Open(text);

        Assert.Equal(250, Assert.Single(read.Signals).SampleRateHz);
        Assert.Equal([1.5f, -2, 3], read.Values(0));
    }

    [Theory]
    [InlineData("C3,C4\n1,2\n3,4", "--rate")]
    [InlineData("time,C3\n0,5\n1,2\n2,7", "milliseconds")]
    [InlineData("time,C3\n0.008,5\n0.004,2\n0,7", "newest row first")]
    [InlineData("time\tC3\n0.004\t1,234\n0.008\t2,345", "'1,234' in line 2")]
    [InlineData("time,C3\n0,1\n0.004,about 2\n0.008,3\n0.012,4", "'about 2' in line 3")]
    [InlineData("time,C3\nabout 0,1\n0.004,2\n0.008,3\n0.012,4", "'about 0' in line 2")]
    [InlineData("time,C3\n0,1\n0.004,2\n0.008,3\n0.012,4\nTotal,10", "'Total' in line 6")]
    [InlineData("time,C3,C4\n0,1,2\n0.004,2\n0.008,3,4\n0.012,3,4", "line 3")]
    [InlineData("time,C3\n0,000,1,5\n0,004,2,5\n0,008,3,5", "semicolons")]
    [InlineData("time,C3\n", "no samples")]
    public void WhatIsAmbiguousIsRefusedWithItsCause(string text, string cause) => Examples.AssertRefused(() => Open(text), "a.csv", cause);

    [Fact]
    public void AGivenRateServesATableWithNoTimes()
    {
        var read = RecordingFile.Open(_folder.Write("a.csv", "1.5,7\n-2,8\n"), new(SampleRateHz: 100));

        Assert.Equal((0.02, 2), (read.Duration, read.Signals.Count));
        Assert.Equal([1.5f, -2], read.Values(0));
    }

    [Fact]
    public void LostRowsAreAGapAndDoNotChangeTheRate()
    {
        var read = Open("time,C3\n" + string.Concat(Enumerable.Range(0, 600).Where(row => row is not (100 or (>= 300 and < 400))).Select(row => FormattableString.Invariant($"{row / 256.0:0.000},1\n"))));

        Assert.Equal(256, read.Signals[0].SampleRateHz);
        Assert.Equal([100 / 256.0, 299 / 256.0], read.Gaps);
        Assert.Single(read.Warnings);
    }

    [Fact]
    public void StampsThatComeInBurstsAreNoGaps()
    {
        var read = Open("timestamps,C3\n" + string.Concat(Enumerable.Range(0, 5000).Select(row => $"{1614681000000 + (row / 30 * 120)},1\n")));

        Assert.Equal((250, 0), (read.Signals[0].SampleRateHz, read.Warnings.Count));
    }

    [Fact]
    public void OpenVibesEventListsKeepTheirOwnTimes()
    {
        var read = Open("Time:8Hz,Epoch,C3,Event Id,Event Date,Event Duration\n0.0,0,1,,,\n0.125,0,2,768:769,0.125:0.1875,0:2\n0.25,0,3,,,\n");

        Assert.Equal(("C3", 8), (Assert.Single(read.Signals).Channel.Label, read.Signals[0].SampleRateHz));
        Assert.Equal([new(0.125, 0, "768"), new RecordingEvent(0.1875, 2, "769")], read.Events);
    }

    private RecordingReader Open(string text) => RecordingFile.Open(_folder.Write("a.csv", text));
}
