using BciPortal.Signals;

namespace BciPortal.Sources.Tests;

public sealed class LslSpikeTests
{
    [Fact]
    public Task SpikeCountsArriveAsUnitsAndLostSamplesInventNoSpikes() => LslNetwork.RunAsync(async () =>
    {
        SimulatedUnits units = new(new() { Units = 8, SampleRateHz = 200 });
        var counts = new float[8 * 1000];
        units.Generate(counts);
        counts.AsSpan(8 * 399, 8).Fill(1);
        counts.AsSpan(8 * 400, 8 * 5).Clear();
        using OutletProcess outlet = new("Array", 8, 200, format: 5, type: "Spikes");
        var opening = SourceCatalogue.OpenAsync("lsl:Array", new() { LongestSilence = TimeSpan.FromMinutes(2) }, TestContext.Current.CancellationToken);
        outlet.AwaitListener();
        outlet.Send(counts.AsSpan(..(8 * 400)), 1000, 1 / 200.0);
        await using var source = await opening;

        outlet.Send(counts.AsSpan((8 * 405)..), 1000 + (405 / 200.0), 1 / 200.0);
        Received received = new(source);
        await received.UntilAsync(1000);

        Assert.Equal(units.Channels, source.Info.Channels);
        Assert.All(source.Info.Channels, channel => Assert.Equal(ChannelKind.Spikes, channel.Kind));
        Assert.Equal(counts, received.Values);
        Assert.Single(received.Bridges);
    });
}
