using System.Text;
using BciPortal.Signals;

namespace BciPortal.Formats.Tests;

/// <summary>The parts of each format that no public test file covers.</summary>
public sealed class ReaderTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void APublicRunLoadsWithStandardNamesItsPersonAndItsCues()
    {
        var recording = RecordingFile.Load(SharedData.Imagery(7, 4));

        Assert.Equal((64, 160, "S007", "FC5"), (recording.Channels.Count, recording.SampleRateHz, recording.Person, recording.Channels[0].Name));
        Assert.Equal(15, recording.Events.Count(found => found.Label != "T0"));
    }

    [Fact]
    public void LoadingKeepsTheChannelsAtTheRateOfTheEeg()
    {
        var recording = RecordingFile.Load(Examples.Reader([], ("EMG", 4, [9, 9, 9, 9]), ("C3", 2, [1, 2]), ("EOG", 2, [3, 4])));

        Assert.Equal(["C3", "EOG"], recording.Channels.Select(channel => channel.Label));
        Assert.Equal([1, 3, 2, 4], recording.Samples.ToArray());
    }

    [Theory]
    [InlineData("a.edf", 19, 30)]
    [InlineData("a.edf", 19, 1801)]
    [InlineData("a.bdf", 19, 1801)]
    public void LoadingGivesTheSameValuesAsStreamingForShortAndLongFiles(string name, int channels, int seconds)
    {
        var noise = Examples.Noise((250 * seconds) + channels);
        var source = Examples.Reader([], [("Slow", 1, new float[seconds]), .. Enumerable.Range(0, channels).Select(index => ($"E{index}", 250.0, noise[index..^(channels - index)].Select(value => (value + index) * (index + 1)).ToArray()))]);
        RecordingWriter.Write(source, _folder.PathOf(name), TestContext.Current.CancellationToken);
        var read = RecordingFile.Open(_folder.PathOf(name));

        var loaded = RecordingFile.Load(read).Samples.ToArray();

        Assert.Equal(250 * seconds * channels, loaded.Length);
        Assert.All(Enumerable.Range(0, channels), channel => Assert.DoesNotContain(read.Values(channel + 1).Index(), value => value.Item != loaded[(value.Index * channels) + channel]));
    }

    [Fact]
    public void ContentDecidesTheFormat() => Assert.Equal("GDF 2", RecordingFile.Open(_folder.Write("misnamed.edf", Examples.Gdf())).Format);

    [Fact]
    public void TheNewestGdfIsReadWithItsOwnEventTexts()
    {
        var read = RecordingFile.Open(_folder.Write("a.gdf", Examples.Gdf()));

        Assert.Equal([-2, -1, 0, 1], read.Values(0));
        Assert.Equal([new(0, 0.5, "rest"), new RecordingEvent(0.5, 0.25, "769")], read.Events);
        Assert.Empty(read.Warnings);
    }

    [Fact]
    public void Bci2000ScalesByUnitsAndFindsAStateAcrossBytes()
    {
        var read = RecordingFile.Open(_folder.Write("a.dat", Examples.Bci2000()));

        Assert.Equal([[1, 5.5f, 5.5f, 1], [-2000, -2000, -2000, -2000]], [read.Values(0), read.Values(1)]);
        Assert.Equal("left hand", read.Signals[1].Channel.Label);
        Assert.Equal([new RecordingEvent(0.001, 0.002, "9")], read.Events);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void XdfPlacesMarkersOnTheEegAcrossClocksGapsAndDamage(bool damaged)
    {
        var read = RecordingFile.Open(_folder.Write("a.xdf", Examples.Xdf(damaged)));

        Assert.Equal([(0.5, "a"), (1, "b"), (2, "c")], read.Events.Select(found => (found.Onset, found.Label)));
        Assert.Equal([1.0], read.Gaps);
        Assert.Equal(Enumerable.Range(0, 30).Select(value => 1000f * value), RecordingFile.Load(read).Samples.ToArray());
        Assert.Equal((ChannelKind.Other, 1.0), (read.Signals[0].Channel.Kind, Math.Round(read.Signals[0].Delay, 6)));
        Assert.Equal(damaged ? 2 : 1, read.Warnings.Count);
    }

    [Theory]
    [InlineData("MULTIPLEXED", "INT_16\nUseBigEndianOrder=YES", "000200060004FFF8")]
    [InlineData("VECTORIZED", "INT_16\nUseBigEndianOrder=YES", "000200040006FFF8")]
    [InlineData("MULTIPLEXED", "INT_32\nDataOffset=1\nTrailerSize=2", "AA020000000600000004000000F8FFFFFFAAAA")]
    [InlineData("VECTORIZED", "INT_16\nChannelOffset=1", "AA02000400AA0600F8FF")]
    [InlineData("MULTIPLEXED", null, "names\n1 2,0 6,0\r\n2 4,0 -8,0\n")]
    [InlineData("VECTORIZED", null, "times\nC3 2,0 4,0\n\nC4\t6,0 -0,8e1")]
    public void EveryBrainVisionLayoutGivesTheSameSamples(string orientation, string? binary, string data)
    {
        _folder.Write("set.vhdr", Examples.BrainVisionHeader(
            $"DataOrientation={orientation}\nDataFormat={(binary is null ? "ASCII" : "BINARY")}",
            binary is null ? "[ASCII Infos]\nDecimalSymbol=,\nSkipLines=1\nSkipColumns=1" : $"[Binary Infos]\nBinaryFormat={binary}"));

        var read = RecordingFile.Open(_folder.Write("set.eeg", binary is null ? Encoding.ASCII.GetBytes(data) : Convert.FromHexString(data)));

        Assert.Equal([[1, 2], [3000, -4000]], [read.Values(0), read.Values(1)]);
        Assert.Empty(read.Warnings);
    }

    [Fact]
    public void ACutFileOfOneChannelAfterAnotherIsRefusedRatherThanMisread()
    {
        _folder.Write("set.eeg", new byte[8]);
        var header = _folder.Write("set.vhdr", Examples.BrainVisionHeader("DataFormat=BINARY\nDataOrientation=VECTORIZED\nDataPoints=3", ""));

        Examples.AssertRefused(() => RecordingFile.Open(header), "set.vhdr", "cut short");
    }

    [Fact]
    public void ABrainVisionHeaderCannotReachOutOfItsFolder()
    {
        Directory.CreateDirectory(_folder.PathOf("inner"));
        _folder.Write("outer.eeg", new byte[8]);
        var header = _folder.Write("inner/set.vhdr", Examples.BrainVisionHeader("DataFormat=BINARY", "").Replace("$b", "../outer", StringComparison.Ordinal));

        Examples.AssertRefused(() => RecordingFile.Open(header), "not beside it");
    }

    [Theory]
    [InlineData("1.5")]
    [InlineData("1,5")]
    public void ADaisyCounterMovesByTwoAndALongLossIsAGap(string value)
    {
        var counters = Enumerable.Range(100, 80).Where(sample => sample is < 140 or >= 160).Select(sample => 2 * sample % 256);

        var read = RecordingFile.Open(_folder.Write("a.txt", Examples.OpenBci(counters, value)));

        Assert.Equal(16, read.Signals.Count(signal => signal.Channel.Kind == ChannelKind.Eeg));
        Assert.Equal(Enumerable.Repeat(1.5f, 60), read.Values(15));
        Assert.Contains("20 lost", Assert.Single(read.Warnings), StringComparison.Ordinal);
        Assert.Equal([40 / 125.0], read.Gaps);
    }

    [Fact]
    public void AnOpenBciRowThatIsCutAfterItsEegIsLeftOutToo()
    {
        var read = RecordingFile.Open(_folder.Write("a.txt", Examples.OpenBci([0, 2, 4, 6])[..^20]));

        Assert.Equal(3, read.Signals[0].Samples);
        Assert.Contains("cut short", Assert.Single(read.Warnings), StringComparison.Ordinal);
    }

    [Fact]
    public void AVAmpSetHasAChannelThatItDoesNotDescribe()
    {
        _folder.Write("set.eeg", Convert.FromHexString("02000600AAAA0400F8FFAAAA"));

        var read = RecordingFile.Open(_folder.Write("set.ahdr", Examples.BrainVisionHeader("DataFormat=BINARY", "")));

        Assert.Equal([1, 3000, 2, -4000], RecordingFile.Load(read).Samples.ToArray());
    }

    [Theory]
    [InlineData(252, "9999", "9999 channels")]
    [InlineData(244, "0       ", "rate")]
    [InlineData(256 + (216 * 4), "99999999", "128 MB")]
    public void AnEdfHeaderThatClaimsAbsurdSizesIsRefused(int offset, string field, string cause)
    {
        RecordingWriter.Write(Examples.ThreeChannels(), _folder.PathOf("a.edf"), TestContext.Current.CancellationToken);
        var bytes = File.ReadAllBytes(_folder.PathOf("a.edf"));
        Encoding.ASCII.GetBytes(field).CopyTo(bytes, offset);

        Examples.AssertRefused(() => RecordingFile.Open(_folder.Write("a.edf", bytes)), "a.edf", cause);
    }

    [Theory]
    [InlineData(null, "does not exist")]
    [InlineData("", "is empty")]
    [InlineData("Notes of 3 May\nWe tried 2 runs, and it went well.\n", "not a recording")]
    [InlineData("{\n  \"rate\": 250,\n  \"runs\": [1, 2, 3]\n}\n", "not a recording")]
    [InlineData("\u0089PNG\r\n\u001A\n\0\0\0\rIHDR\0\0\0\u0001\0\0\0\u0001\u0008", "not a recording")]
    [InlineData("PK\u0003\u0004\0\0\0\0\u0008\0\u0008\0", "zip")]
    public void AMissingEmptyOrForeignFileGetsASentence(string? content, string cause)
    {
        var path = content is null ? _folder.PathOf("file.edf") : _folder.Write("file.edf", Encoding.Latin1.GetBytes(content));

        Examples.AssertRefused(() => RecordingFile.Load(path), "file.edf", cause);
    }
}
