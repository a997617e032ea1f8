using System.Buffers;
using System.Net;
using BciPortal.Agent;
using BciPortal.Contracts;
using MessagePack;

namespace BciPortal.Server.Tests;

public sealed class MemoryCapTests
{
    private const int Nearly = Protocol.MaxBulkBytes - 1024;

    private delegate void Argument(ref MessagePackWriter writer);

    private static CancellationToken Cancel => TestContext.Current.CancellationToken;

    [Fact]
    public async Task APortalWithAHeapOf384MegabytesRefusesWhatIsOverALimitAndGoesOnStoringRuns()
    {
        await using var portal = await SyncTests.StartAsync();
        var id = await portal.Setup.AddParticipantAsync("P01", portal.TeamId);
        await using var laptop = await TestLaptop.EnrolAsync(portal, id);
        await laptop.StopAsync();
        using var client = await LimitsTests.WithTokenAsync(portal, laptop.Enrolment.Token);
        await portal.StopAsync();
        await using var process = await RealHost.StartAsync(["portal", "--data", portal.DataFolder, "--urls", portal.Url.ToString()], ("DOTNET_GCHeapHardLimit", "0x18000000"));

        // No body follows these headers, so an answer cannot have waited for one.
        foreach (var path in new[] { "enrol", "account/sign-in", "account/forgotten" })
        {
            Assert.StartsWith("HTTP/1.1 413", await FirstLineAsync(portal.Url, $"POST /{path} HTTP/1.1\r\nContent-Type: application/json\r\nContent-Length: {10L << 30}"), StringComparison.Ordinal);
        }

        Assert.StartsWith("HTTP/1.1 431", await FirstLineAsync(portal.Url, $"GET /health HTTP/1.1\r\nCookie: {new string('a', 40 << 10)}"), StringComparison.Ordinal);
        using StringContent deep = new($"{{\"code\":\"A\",\"x\":{new string('[', 1000)}{new string(']', 1000)}}}", null, "application/json");
        Assert.Equal(HttpStatusCode.BadRequest, await LimitsTests.StatusAsync(client.PostAsync("enrol", deep, Cancel)));

        (string Hub, Func<byte[]> Message)[] refused =
        [
            (Protocol.BulkPath, () => [0xff, 0xff, 0xff, 0xff, 0x03]),
            (Protocol.ControlPath, () => Call("PutRecords", (ref writer) => writer.Write(new byte[Protocol.MaxControlBytes]))),
            (Protocol.BulkPath, () => Call("OfferRun", (ref writer) => writer.WriteRaw((byte[])[.. Repeated([0x91], Nearly), 0xc0]))),
            (Protocol.BulkPath, () => Call("OfferRun", ManyChunks)),
            (Protocol.BulkPath, () => Call("PutDecoder", (ref writer) =>
            {
                writer.WriteMapHeader(2);
                writer.Write(nameof(DecoderTransfer.ParticipantId));
                writer.Write(id.ToString());
                writer.Write(nameof(DecoderTransfer.Json));
                writer.WriteString((byte[])[(byte)'[', .. Repeated("0,"u8, Nearly / 2), .. "0]"u8]);
            })),
        ];
        foreach (var (hub, message) in refused)
        {
            using var socket = await RawSocket.OpenAsync(client, hub);
            await socket.SendAsync(message());
            await socket.UntilClosedAsync();
        }

        using (var json = await RawSocket.OpenAsync(client, Protocol.BulkPath, "json"))
        {
            await json.UntilClosedAsync();
        }

        await using (var hub = await laptop.ConnectAsync())
        {
            Assert.Equal(Receipts.Refused, (await hub.PutDecoder(new(id, new string('[', 100_000)))).Outcome);
            Assert.Equal(Receipts.Refused, (await hub.PutDecoder(new(id, $"\"{new string('a', Nearly)}\""))).Outcome);
            Assert.Equal(Receipts.Refused, (await hub.OfferRun(new(new string('[', 100_000), "{}", null))).Outcome);
            Assert.Empty((await hub.PutRecords(new([new(Guid.NewGuid(), id, null, RecordKinds.Note, default, $"{{\"a\":{new string('[', 65)}{new string(']', 65)}}}")]))).Stored);
        }

        HomeRuns.Record(laptop.Store[id]);
        await laptop.RestartAsync();
        await laptop.SettleAsync();
        Assert.Equal((LinkState.Connected, true), (laptop.Link.State, laptop.Store[id].AllSent));
        Assert.DoesNotContain(nameof(OutOfMemoryException), process.Output, StringComparison.Ordinal);
    }

    /// <summary>A manifest of twelve million hashes of one letter, which would take 400 MB once read.</summary>
    private static void ManyChunks(ref MessagePackWriter writer)
    {
        writer.WriteMapHeader(1);
        writer.Write(nameof(RunOffer.Manifest));
        writer.WriteMapHeader(1);
        writer.Write(nameof(RunManifest.Files));
        writer.WriteArrayHeader(1);
        writer.WriteMapHeader(1);
        writer.Write(nameof(ManifestFile.Chunks));
        writer.WriteArrayHeader(Nearly / 2);
        writer.WriteRaw(Repeated([0xa1, (byte)'a'], Nearly / 2));
    }

    private static byte[] Repeated(ReadOnlySpan<byte> piece, int times)
    {
        var bytes = new byte[piece.Length * times];
        for (var at = 0; at < bytes.Length; at++)
        {
            bytes[at] = piece[at % piece.Length];
        }

        return bytes;
    }

    /// <summary>An invocation as SignalR frames it.</summary>
    private static byte[] Call(string method, Argument argument)
    {
        ArrayBufferWriter<byte> body = new();
        MessagePackWriter writer = new(body);
        writer.WriteRaw([0x95, 1, 0x80, 0xa1, (byte)'1']);
        writer.Write(method);
        writer.WriteArrayHeader(1);
        argument(ref writer);
        writer.Flush();

        using MemoryStream framed = new();
        using BinaryWriter prefix = new(framed);
        prefix.Write7BitEncodedInt(body.WrittenCount);
        prefix.Write(body.WrittenSpan);
        return framed.ToArray();
    }

    private static async Task<string?> FirstLineAsync(Uri portal, string head)
    {
        using System.Net.Sockets.TcpClient socket = new();
        await socket.ConnectAsync(portal.Host, portal.Port, Cancel);
        await socket.GetStream().WriteAsync(System.Text.Encoding.ASCII.GetBytes($"{head}\r\nHost: {portal.Authority}\r\n\r\n"), Cancel);
        using StreamReader answer = new(socket.GetStream());
        return await answer.ReadLineAsync(Cancel);
    }
}
