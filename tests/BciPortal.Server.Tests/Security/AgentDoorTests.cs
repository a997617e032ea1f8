using System.Net;
using System.Net.WebSockets;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json.Nodes;
using BciPortal.Agent;
using BciPortal.Data;
using Microsoft.AspNetCore.Routing;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.DependencyInjection;

namespace BciPortal.Server.Tests;

/// <summary>What a laptop takes from a web site that is open on it, and from its portal.</summary>
public sealed class AgentDoorTests
{
    private static CancellationToken Cancel => TestContext.Current.CancellationToken;

    [Fact]
    public async Task EveryRouteAndSocketOfTheAgentRefusesAnotherSite()
    {
        using TempFolder folder = new();
        await using var agent = await AgentHost.StartAsync(new() { DataFolder = folder.Path }, Cancel);
        agent.Session.UseOutputs(new() { WebSocket = true });
        var paths = RoleTableTests.RoutesOf(agent.Services.GetRequiredService<EndpointDataSource>()).Select(route => RoleRow.Shape(route.RoutePattern.RawText!).Replace("{}", "1")).Distinct().ToList();
        (string Header, string Value)[] foreign =
        [
            ("Host", $"site.example:{agent.Url.Port}"), ("Host", $"127.0.0.1.site.example:{agent.Url.Port}"),
            ("Origin", "https://site.example"), ("Origin", "null"), ("Origin", $"http://127.0.0.1:{agent.Url.Port + 1}"),
        ];
        using var own = Client(("Origin", $"http://{agent.Url.Authority}"));

        Assert.True(paths.Count > 10);
        foreach (var header in foreign)
        {
            using var site = Client(header);
            foreach (var (path, method) in paths.SelectMany(path => new[] { (path, HttpMethod.Get), (path, HttpMethod.Post), (path, HttpMethod.Options) }))
            {
                using HttpRequestMessage request = new(method, path);
                Assert.Equal((path, HttpStatusCode.Forbidden), (path, await LimitsTests.StatusAsync(site.SendAsync(request, Cancel))));
            }

            foreach (var path in new[] { "/_blazor", OutputEndpoints.SocketPath })
            {
                using ClientWebSocket theirs = new(), ours = new();
                await Assert.ThrowsAsync<WebSocketException>(() => theirs.ConnectAsync(new($"ws://{agent.Url.Authority}{path}"), site, Cancel));
                await ours.ConnectAsync(new($"ws://{agent.Url.Authority}{path}"), own, Cancel);
            }
        }

        // A frame, a picture or a script tag sends no Origin, so the browser must be told to refuse those.
        using var page = await own.GetAsync("", Cancel);
        Assert.Equal(["DENY", "same-origin"], page.Headers.GetValues("X-Frame-Options").Concat(page.Headers.GetValues("Cross-Origin-Resource-Policy")));

        HttpClient Client((string Header, string Value) with) =>
            new(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = agent.Url, DefaultRequestHeaders = { { with.Header, with.Value } } };
    }

    [Fact]
    public async Task APushedDecoderThatIsNotPlainSoundDataIsRefusedThoughItHasItsHash()
    {
        await using var portal = await SyncTests.StartAsync();
        var id = await portal.Setup.AddParticipantAsync("P01", portal.TeamId);
        await using var laptop = await TestLaptop.EnrolAsync(portal, id);
        Action<JsonNode>[] changes =
        [
            decoder => decoder["classifier"]![decoder["classifier"]!.AsObject().First().Key] = "System.Diagnostics.Process, System",
            decoder => decoder["classes"] = new JsonArray([.. Enumerable.Range(0, 1000).Select(number => JsonValue.Create($"{number}"))]),
            decoder => decoder["channels"] = new JsonArray("C3"),
            decoder => decoder["sharpness"] = "NaN",
            decoder => decoder["rules"] = new JsonArray((JsonNode?)null),
            decoder => decoder["sharpness"] = 2,
        ];

        foreach (var change in changes)
        {
            var document = JsonNode.Parse(TestLaptop.Decoder.ToJson())!;
            change(document);
            var (json, sound) = (document.ToJsonString(), change == changes[^1]);
            var hash = Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(json)));
            await portal.QueryAsync(async db =>
            {
                db.Decoders.Add(new() { Id = hash, ParticipantId = id, Origin = DecoderOrigin.Expert, Recipe = "classic", Classes = [], CreatedAt = db.Now, Json = json });
                await db.SaveChangesAsync(Cancel);
                return await PrescriptionPush.TryAsync(db, id, (await PrescriptionPush.NewestAsync(db, id, Cancel))?.Id, new() { DecoderId = hash }, null, Cancel);
            });

            // The last change is harmless, which shows that the others were refused for what they hold.
            await TestPortal.UntilAsync(() => sound
                ? Task.FromResult(laptop.Store[id].Decoders.Find(hash) is not null)
                : portal.QueryAsync(db => db.Revisions.AnyAsync(row => row.DecoderId == hash && row.RefusalJson!.Contains("decoder-damaged"), Cancel)));
            Assert.Equal(sound, laptop.Store[id].Decoders.Find(hash) is not null);
        }
    }
}
