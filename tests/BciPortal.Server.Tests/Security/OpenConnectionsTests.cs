using System.Net.WebSockets;
using BciPortal.Contracts;
using BciPortal.Data;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.DependencyInjection;

namespace BciPortal.Server.Tests;

public sealed class OpenConnectionsTests
{
    private static CancellationToken Cancel => TestContext.Current.CancellationToken;

    [Fact]
    public async Task RemovingAndRevokingOnOneNodeEndConnectionsOnAnotherAndSpareTheRest()
    {
        await using var portal = await TestPortal.StartAsync(Database.PostgreSql, options => options with
        {
            RunsJobs = false,
            ConfigureServices = services => services.AddSingleton(new Limits { TimeToLeave = TimeSpan.Zero }),
        });
        await using var elsewhere = await SecondNode.StartAsync(portal);
        await using TestLaptop lost = await TestLaptop.EnrolAsync(portal, online: false), kept = await TestLaptop.EnrolAsync(portal, online: false);
        using HttpClient leaver = await portal.ClientAsync(Roles.Expert), stayer = await portal.ClientAsync(Roles.Clinician);
        using HttpClient thief = await LimitsTests.WithTokenAsync(portal, lost.Enrolment.Token), home = await LimitsTests.WithTokenAsync(portal, kept.Enrolment.Token);
        using RawSocket keptPage = await PageAsync(stayer), keptHub = await RawSocket.OpenAsync(home, Protocol.ControlPath, keepAlive: true), page = await PageAsync(leaver);
        using RawSocket control = await RawSocket.OpenAsync(thief, Protocol.ControlPath, keepAlive: true), bulk = await RawSocket.OpenAsync(thief, Protocol.BulkPath, keepAlive: true);
        Assert.DoesNotContain([page, control, bulk], socket => socket.Closed.IsCompleted);

        await using var db = elsewhere.Data.OpenForSystem();
        Assert.Null(await PeopleAdministration.RemoveAsync(db, await portal.PersonAsync(Roles.Expert)));
        Assert.True(await LaptopEnrolment.RevokeAsync(db, lost.Enrolment.LaptopId));

        await Task.WhenAll(page.UntilClosedAsync(), control.UntilClosedAsync(), bulk.UntilClosedAsync());
        Assert.DoesNotContain([keptPage, keptHub], socket => socket.Closed.IsCompleted);
        await Assert.ThrowsAsync<WebSocketException>(() => PageAsync(leaver));
        await Assert.ThrowsAsync<WebSocketException>(() => RawSocket.OpenAsync(thief, Protocol.BulkPath));

        static Task<RawSocket> PageAsync(HttpClient browser) => RawSocket.OpenAsync(browser, "_blazor", "blazorpack", keepAlive: true);
    }

    [Fact]
    public async Task RevokingATokenEndsItsDownload()
    {
        await using var portal = await SyncTests.StartAsync();
        var id = await portal.Setup.AddParticipantAsync("P01", portal.TeamId);
        await using var db = portal.Host.Data.Open(Access.Of(await portal.PersonAsync(Roles.Expert)));
        using var script = await LimitsTests.WithTokenAsync(portal, await ApiTokens.AddAsync(db, "Script"));

        // Larger than every buffer on the way, so the portal is still sending while nobody reads.
        db.Decoders.Add(new() { Id = "abc", ParticipantId = id, Origin = DecoderOrigin.Expert, Recipe = "", Classes = [], CreatedAt = db.Now, Json = new(' ', 24 << 20) });
        await db.SaveChangesAsync(Cancel);
        await using var download = await script.GetStreamAsync("api/decoders/abc", Cancel);
        var connections = portal.Get<OpenConnections>();
        Assert.Equal(1, connections.Count);

        await ApiTokens.RevokeAsync(db, (await db.ApiTokens.SingleAsync(Cancel)).Id);

        await SyncTests.UntilAsync(() => connections.Count == 0);
        await Assert.ThrowsAnyAsync<IOException>(() => download.CopyToAsync(Stream.Null, Cancel));
    }
}
