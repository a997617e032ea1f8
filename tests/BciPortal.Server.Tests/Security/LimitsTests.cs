using System.Net;
using BciPortal.Contracts;
using BciPortal.Data;
using CsCheck;
using MessagePack;
using Microsoft.Extensions.DependencyInjection;

namespace BciPortal.Server.Tests;

public sealed class LimitsTests
{
    // Slow enough that a loaded machine cannot keep under it.
    private static readonly Rate Few = new(Burst: 20, PerSecond: 1);

    private static CancellationToken Cancel => TestContext.Current.CancellationToken;

    [Fact]
    public async Task AFloodIsRefusedWithoutShuttingOutThoseWhoShareItsAddress()
    {
        await using var portal = await StartAsync(new() { Strangers = Few, Requests = Few });
        await using var laptop = await TestLaptop.EnrolAsync(portal, online: false);
        using HttpClient home = await WithTokenAsync(portal, laptop.Enrolment.Token), expert = await portal.ClientAsync(Roles.Expert);
        Assert.Equal(HttpStatusCode.OK, await NegotiateAsync(home));

        await TestPortal.UntilAsync(async () => (await FloodAsync(async () =>
        {
            using var forged = await WithTokenAsync(portal, Secrets.NewToken());
            return await NegotiateAsync(forged);
        })).SetEquals([HttpStatusCode.Unauthorized, HttpStatusCode.TooManyRequests]));

        Assert.Equal((HttpStatusCode.OK, HttpStatusCode.OK), (await NegotiateAsync(home), await StatusAsync(expert.GetAsync("api/participants", Cancel))));
        await TestPortal.UntilAsync(async () => (await FloodAsync(() => NegotiateAsync(home))).Contains(HttpStatusCode.TooManyRequests));
        await TestPortal.UntilAsync(async () => (await FloodAsync(() => StatusAsync(expert.GetAsync("api/nowhere", Cancel)))).Contains(HttpStatusCode.TooManyRequests));

        static async Task<HashSet<HttpStatusCode>> FloodAsync(Func<Task<HttpStatusCode>> ask) => [.. await Task.WhenAll(Enumerable.Range(0, 3 * Few.Burst).Select(_ => ask()))];
    }

    [Fact]
    public async Task AThousandHomesBehindOneAddressReconnectAtOnce()
    {
        await using var portal = await SyncTests.StartAsync();
        var tokens = Enumerable.Range(0, 1000).Select(_ => Secrets.NewToken()).ToList();
        await portal.QueryAsync(db =>
        {
            db.Laptops.AddRange(tokens.Select(token => new Laptop { Name = "Laptop", TeamId = portal.TeamId, TokenHash = Secrets.Hash(token), EnrolledAt = db.Now }));
            return db.SaveChangesAsync();
        });

        // With no refill, the burst alone must hold them, however fast they come.
        await portal.RestartAsync(options => options with { ConfigureServices = services => services.AddSingleton(new Limits { Strangers = new Limits().Strangers with { PerSecond = 1 } }) });
        using var client = await portal.ClientAsync();

        await Parallel.ForEachAsync(tokens.SelectMany(token => new[] { (token, Protocol.ControlPath), (token, Protocol.BulkPath) }), Cancel, async (home, cancellation) =>
        {
            using HttpRequestMessage request = new(HttpMethod.Post, $"{home.Item2}/negotiate") { Headers = { Authorization = new("Bearer", home.token) } };
            Assert.Equal(HttpStatusCode.OK, await StatusAsync(client.SendAsync(request, cancellation)));
        });
    }

    [Fact]
    public async Task ALaptopThatCallsTooOftenIsCutOffAndOneWithTooManyConnectionsLosesItsOldest()
    {
        await using var portal = await StartAsync(new() { Calls = Few });
        await using TestLaptop chatty = await TestLaptop.EnrolAsync(portal, online: false), greedy = await TestLaptop.EnrolAsync(portal, online: false);
        await using var hub = await chatty.ConnectAsync();
        using var home = await WithTokenAsync(portal, greedy.Enrolment.Token);
        List<RawSocket> sockets = [];

        await hub.Announce(new(null, null));
        await Task.WhenAll(Enumerable.Range(0, 10 * Few.Burst).Select(_ => hub.Announce(new(null, null)))).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ContinueOnCapturedContext);
        await hub.Dropped.WaitAsync(TimeSpan.FromSeconds(90), Cancel);
        while (sockets.Count <= new Limits().LaptopConnections)
        {
            sockets.Add(await RawSocket.OpenAsync(home, Protocol.BulkPath));
        }

        await sockets[0].UntilClosedAsync();
        Assert.Single(sockets, socket => socket.Closed.IsCompleted);
        sockets.ForEach(socket => socket.Dispose());
    }

    [Fact]
    public void TheManifestOfTheLargestRunIsWithinTheLimits()
    {
        var chunks = Enumerable.Repeat(new string('a', 64), (int)((64L << 30) / RunManifest.ChunkBytes)).ToList();
        var offer = MessagePackSerializer.Serialize(new RunOffer("{}", "{}", new([new("eeg.eeg", 64L << 30, chunks)])), MessagePack.Resolvers.ContractlessStandardResolver.Options, Cancel);

        Assert.Null(Record.Exception(() => BoundedProtocol.Measure(new(offer))));
        Assert.InRange(offer.Length, 16 << 20, Protocol.MaxBulkBytes);
    }

    [Fact]
    public void WhateverPassesTheMeasureIsOneWholeValue() => Gen.OneOf(Gen.Byte, Gen.Byte[0x80, 0x93], Gen.Byte[0xc0, 0xdf]).Array[0, 24].SampleSeeded(
        bytes =>
        {
            var refusal = Record.Exception(() => BoundedProtocol.Measure(new(bytes)));
            var unreadable = Record.Exception(() => new MessagePackReader(bytes.AsMemory()).Skip());
            Assert.True(refusal is InvalidDataException || (refusal is null && unreadable is null), $"{refusal ?? unreadable}");
        },
        iter: 1000);

    internal static async Task<HttpClient> WithTokenAsync(TestPortal portal, string token)
    {
        var client = await portal.ClientAsync();
        client.DefaultRequestHeaders.Authorization = new("Bearer", token);
        return client;
    }

    internal static async Task<HttpStatusCode> StatusAsync(Task<HttpResponseMessage> asking)
    {
        using var response = await asking;
        return response.StatusCode;
    }

    private static Task<HttpStatusCode> NegotiateAsync(HttpClient laptop) => StatusAsync(laptop.PostAsync($"{Protocol.ControlPath}/negotiate", null, Cancel));

    private static Task<TestPortal> StartAsync(Limits limits) =>
        TestPortal.StartAsync(configure: options => options with { RunsJobs = false, ConfigureServices = services => services.AddSingleton(limits) });
}
