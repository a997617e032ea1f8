using BciPortal.Signals;
using Microsoft.Extensions.Time.Testing;

namespace BciPortal.Sources.Tests;

public sealed class StreamWatchTests
{
    [Theory]
    [InlineData(250, 1, 0, "")]
    [InlineData(250.5, 0.2, 0, "")]
    [InlineData(256, 1, 0, "amplifier-wrong-rate 250 256")]
    [InlineData(125, 1, 0, "amplifier-wrong-rate 250 125")]
    [InlineData(250, 1e-3, 0, "amplifier-too-small")]
    [InlineData(250, 1e3, 0, "amplifier-too-large")]
    [InlineData(250, 1, 2, "amplifier-losing 8")]
    public void AStreamUnlikeWhatItDeclaresIsNoticed(double trueHz, double scale, int bridged, string notices)
    {
        FakeTimeProvider time = new();
        SimulatedParticipant participant = new(new() { SampleRateHz = 250 });
        StreamWatch watch = new(new("lsl", "any", participant.Channels, 250, Simulated: false), time);
        var samples = new float[25 * 16];

        for (var block = 0; block < 200; block++)
        {
            participant.Generate(samples);
            time.Advance(TimeSpan.FromSeconds(25 / trueHz));
            watch.Add(new(samples.Select(value => (float)(scale * value) + 100).ToArray()) { Bridged = bridged });
        }

        Assert.Equal(notices, string.Join(' ', watch.Notices.SelectMany(notice => notice.Arguments.Prepend(notice.Code))));
    }

    [Fact]
    public async Task AMapThatNamesAPositionTwiceOrAnUnknownOneIsRefused()
    {
        await using SimulatorSource source = new(new() { Channels = ["In 1", "In 2"] }, TimeProvider.System, 1);
        string Refusal(string second) =>
            Assert.Throws<RefusedInputException>(() => MappedSource.Over(source, new Dictionary<string, string> { ["In 1"] = "T7", ["In 2"] = second })).Message;

        Assert.Equal("The inputs In 1 and In 2 are both mapped to T7.", Refusal("t3"));
        Assert.Contains("'Q9'", Refusal("Q9"), StringComparison.Ordinal);
    }
}
