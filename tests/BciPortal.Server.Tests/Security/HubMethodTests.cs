using System.Reflection;
using BciPortal.Agent;
using BciPortal.Contracts;
using BciPortal.Formats;
using BciPortal.Signals;
using Microsoft.AspNetCore.SignalR;
using Microsoft.EntityFrameworkCore;

namespace BciPortal.Server.Tests;

/// <summary>The role table's rows for hub methods. Only laptops reach a hub, so a row says how to tell whether a call touched the participant.</summary>
public sealed class HubMethodTests
{
    private static readonly Dictionary<string, Func<Scene, PortalConnection, Task<bool>>> Rows = new()
    {
        ["ControlHub.Hello"] = async (scene, hub) =>
        {
            await hub.Hello(new(Protocol.Version, "9.9.9", [], [], [], null));
            return await scene.Portal.QueryAsync(db => db.Participants.AnyAsync(one => one.Id == scene.Id && one.Laptop!.Version == "9.9.9"));
        },
        ["ControlHub.Compare"] = async (scene, hub) =>
            (await hub.Compare(new([new(scene.Id, "P01", null, null, null)], [new(scene.Id, Guid.NewGuid())]))).Participants.Any(told => told.Id == scene.Id),
        ["ControlHub.PutRecords"] = async (scene, hub) => (await hub.PutRecords(new([new(Guid.NewGuid(), scene.Id, null, RecordKinds.Note, default, "{}")]))).Stored.Count > 0,
        ["ControlHub.Announce"] = async (scene, hub) =>
        {
            await hub.Announce(new(scene.Id, "Run"));
            return scene.Portal.Get<Roster>().Homes.Exists(home => (home.ParticipantId, home.LaptopId) == (scene.Id, scene.LaptopId));
        },
        ["ControlHub.PutFrame"] = (scene, hub) => scene.IsHeardAsync(LiveTopics.Frames(scene.LaptopId, scene.Id), () => hub.PutFrame(LiveFrame.Pack(scene.Id, 1, []))),
        ["ControlHub.PutSignal"] = (scene, hub) => scene.IsHeardAsync(
            LiveTopics.Signals(scene.LaptopId, Guid.AllBitsSet), () => hub.PutSignal(new(scene.Id, new(Guid.AllBitsSet, default, "", false), LiveSignals.Description, 1, "offer"))),
        ["BulkHub.OfferRun"] = async (scene, hub) =>
            (await hub.OfferRun(new(StoredJson.Write(scene.Folder.Header), StoredJson.Write(scene.Home.Run.Summary), scene.Manifest))).Outcome != Receipts.Refused,
        ["BulkHub.PutChunk"] = async (scene, hub) => scene.Manifest.Places().First() is var place
            && (await hub.PutChunk(ChunkUpload.Pack(scene.Folder.Header.RunId, place.Hash, await place.ReadAsync(scene.Folder.Path, CancellationToken.None)))).Outcome != Receipts.Refused,
        ["BulkHub.PutDecoder"] = async (scene, hub) => (await hub.PutDecoder(new(scene.Id, TestLaptop.Decoder.ToJson()))).Outcome != Receipts.Refused,
        ["BulkHub.FetchDecoder"] = async (scene, hub) => await hub.FetchDecoder(new(scene.Id, TestLaptop.Decoder.Id)) is not null,
        ["BulkHub.FetchHistory"] = async (scene, hub) =>
        {
            var fetching = hub.FetchHistory(new(scene.Id, 0));
            return await Record.ExceptionAsync(() => fetching) is not HubException && (await fetching).Runs.Count > 0;
        },
    };

    [Fact]
    public void EveryHubMethodHasARow() => Assert.Equal(
        Rows.Keys.Order(StringComparer.Ordinal),
        PortalHost.Implementing<Hub>()
            .SelectMany(hub => hub.GetMethods(BindingFlags.Public | BindingFlags.Instance)
                .Where(method => !method.GetBaseDefinition().DeclaringType!.IsAssignableFrom(typeof(Hub))).Select(method => $"{hub.Name}.{method.Name}"))
            .Order(StringComparer.Ordinal));

    [Fact]
    public async Task OnlyAParticipantsOwnLaptopTouchesThem()
    {
        await using var portal = await SyncTests.StartAsync();
        await using var home = await Household.AddAsync(portal);
        await home.Laptop.StopAsync();
        await using var stranger = await TestLaptop.EnrolAsync(portal, teamId: await portal.Setup.AddTeamAsync("Other team"), online: false);
        await using var neighbour = await TestLaptop.EnrolAsync(portal, online: false);

        foreach (var (laptop, touches) in new[] { (stranger, false), (neighbour, false), (home.Laptop, true) })
        {
            await using var hub = await laptop.ConnectAsync();
            foreach (var (method, call) in Rows)
            {
                Assert.Equal((method, touches), (method, await call(new(portal, home), hub)));
            }
        }
    }

    private sealed record Scene(TestPortal Portal, Household Home)
    {
        public Guid Id => Home.Id;

        public Guid LaptopId => Home.Laptop.Enrolment.LaptopId;

        public RunFolder Folder => RunFolder.Open(Home.Run.Folder!);

        public RunManifest Manifest => RunManifest.Of(Folder.Path, Folder.FileNames);

        /// <summary>Whether a call reaches the topic that the participant's live page listens to.</summary>
        public async Task<bool> IsHeardAsync(string topic, Func<Task> call)
        {
            var heard = false;
            using var listening = Portal.Get<ILiveRelay>().Subscribe(topic, _ => heard = true);
            await call();
            return heard;
        }
    }
}
