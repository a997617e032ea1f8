using BciPortal.Formats;
using BciPortal.Signals;

namespace BciPortal.Sources.Tests;

public sealed class LslSourceTests
{
    private const double Start = 1000;

    [Fact]
    public Task RealEegArrivesExactlyWithItsNamesAndMarkers()
    {
        var path = SharedData.Imagery(7, 4);
        return LslNetwork.RunAsync(async () =>
        {
            var recording = RecordingFile.Load(path);
            using OutletProcess outlet = new("Amp 'é' <1>", 64, 160, recording.Channels.Select(channel => (channel.Label, "microvolts", "EEG")));
            using OutletProcess markers = new("Cues", 1, 0, format: 3, type: "Markers");
            Assert.Contains("lsl:Amp 'é' <1>", (await SourceCatalogue.FindAsync(TestContext.Current.CancellationToken)).Select(found => found.Address));
            await using var source = await OpenAsync(outlet, "Amp 'é' <1>", recording.Samples[..(160 * 64)], 160);
            markers.AwaitListener();

            // The first marker shows that the second, sent before it, has come too.
            markers.Send("für später", Start + 3);
            markers.Send("now", Start);
            Received received = new(source);
            var sent = 160;
            for (; received.Markers.Count == 0; await received.UntilAsync(++sent))
            {
                outlet.Send(recording.Samples.Span.Slice(sent * 64, 64), Start + (sent / 160.0), 1 / 160.0);
            }

            // In halves, since the whole is more than the two minutes that a source keeps for a reader.
            foreach (var end in (int[])[(sent + recording.SampleCount) / 2, recording.SampleCount])
            {
                outlet.Send(recording.Samples.Span[(sent * 64)..(end * 64)], Start + (sent / 160.0), 1 / 160.0);
                await received.UntilAsync(sent = end);
            }

            Assert.Equal(recording.Channels, source.Info.Channels);
            Assert.True(recording.Samples.Span.SequenceEqual([.. received.Values]));
            Assert.Equal((480, "für später"), received.Markers[1]);
            Assert.Equal((0, 0), (received.Gaps.Count, received.Bridges.Count));
        });
    }

    [Fact]
    public Task LossesAreBridgedOrDeclaredAndAKilledOutletCanBeOpenedAgain() => LslNetwork.RunAsync(async () =>
    {
        float[] ramp = [.. Enumerable.Range(0, 1000).Select(sample => (float)sample)];
        using OutletProcess outlet = new("Amp", 1, 250, format: 5);
        await using var source = await OpenAsync(outlet, "Amp", ramp.AsMemory(0, 200), 250);
        outlet.Send(ramp.AsSpan(203..400), Start + (203 / 250.0), 1 / 250.0);
        outlet.Send(ramp.AsSpan(500..), Start + 2, 1 / 250.0);

        var received = await new Received(source).UntilAsync(900);
        outlet.Kill();

        Assert.Equal(new Channel("Input 1", null), Assert.Single(source.Info.Channels));
        Assert.Equal([.. ramp[..400], .. ramp[500..]], received.Values.Select(value => MathF.Round(value, 3)));
        Assert.Equal(((200, 3), (400, 100L)), (Assert.Single(received.Bridges), Assert.Single(received.Gaps)));
        Assert.Equal(AmplifierReasons.StreamStopped, await received.UntilLostAsync());
        Assert.Equal(AmplifierReasons.NoStream, await Received.RefusalAsync("lsl:Amp"));
        using OutletProcess again = new("Amp", 1, 250, format: 4);
        await using var reopened = await OpenAsync(again, "Amp", ramp, 250, new() { LongestSilence = TimeSpan.FromSeconds(1) });
        Assert.Equal(AmplifierReasons.StreamStopped, await new Received(reopened).UntilLostAsync());
    });

    [Fact]
    public Task UndeclaredVoltsAreCorrectedAndNaNPassesToTheGuard() => LslNetwork.RunAsync(async () =>
    {
        float[] volts = [.. Enumerable.Range(0, 400).Select(index => index % 2 == 1 ? 7 : index == 20 ? float.NaN : index * 1e-6f)];
        using OutletProcess outlet = new("Amp", 2, 250, [("C3", "", "EEG"), ("Trigger", "", "EEG")], format: 2);
        await using var source = await OpenAsync(outlet, "Amp", volts, 250);

        var received = await new Received(source).UntilAsync(200);

        Assert.Equal([18, float.NaN, 22], received.Channel(0).Skip(9).Take(3).Select(value => MathF.Round(value, 3)));
        Assert.Equal([7], received.Channel(1).Distinct());
        Assert.Equal(AmplifierReasons.Rescaled, Assert.Single(source.Notices).Code);
        using OutletProcess namesake = new("Amp", 2, 250);
        Assert.Equal(AmplifierReasons.TwoStreams, await Received.RefusalAsync("lsl:Amp"));
    });

    [Fact]
    public void TheDescriptionGivesNamesKindsAndUnitsAsFarAsItGoes()
    {
        const string Xml = """
            <info><desc><channels>
              <channel><label>EEG T3-REF</label><unit>millivolts</unit></channel>
              <channel><label>Cz</label><unit>-6</unit><type>eeg</type></channel>
              <channel><label>Cz</label><unit>0</unit></channel>
              <channel><label>Fp1</label><unit>V</unit><type>EOG</type></channel>
              <channel><label>X</label><unit>g</unit></channel>
            </channels></desc></info>
            """;

        var (channels, factors) = LslChannels.Read(Xml, 6);

        Assert.Equal(
            [new("EEG T3-REF", "T7"), new("Cz", "Cz"), new("Cz (3)", null), new("Fp1", null, ChannelKind.Eog), new("X", null, ChannelKind.Other, "g"), new("Input 6", null)],
            channels);
        Assert.Equal([1e3, 1, 1e6, 1e6, 1, 1], factors);
        Assert.Equal("Input 1", Assert.Single(LslChannels.Read("<info><desc", 1).Channels).Label);
    }

    private static async Task<ISource> OpenAsync(OutletProcess outlet, string name, ReadOnlyMemory<float> first, double rateHz, SourceOptions? options = null)
    {
        var opening = Received.OpenAsync($"lsl:{name}", options);
        outlet.AwaitListener();
        outlet.Send(first.Span, Start, 1 / rateHz);
        return await opening;
    }
}
