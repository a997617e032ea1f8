using System.Net;
using BciPortal.Data;
using BciPortal.Signals;
using BciPortal.Ui;
using Microsoft.EntityFrameworkCore;

namespace BciPortal.Server.Tests;

public sealed class PortalHostTests
{
    private static CancellationToken Cancel => TestContext.Current.CancellationToken;

    [Theory]
    [InlineData(Database.Sqlite)]
    [InlineData(Database.PostgreSql)]
    public async Task StartsWithMigrationsThatMatchTheModelAndRunsJobs(Database database)
    {
        await using var portal = await TestPortal.StartAsync(database);
        using var client = await portal.ClientAsync();

        using var health = await client.GetAsync("health", Cancel);

        Assert.Equal(HttpStatusCode.OK, health.StatusCode);
        Assert.Equal([PageHosting.ContentSecurityPolicy], health.Headers.GetValues("Content-Security-Policy"));
        Assert.Contains("Sign in", await client.GetStringAsync("account/sign-in", Cancel), StringComparison.Ordinal);
        Assert.NotEmpty(await client.GetStringAsync("_content/BciPortal.Server/forms.css", Cancel));
        Assert.False(await portal.QueryAsync(db => Task.FromResult(db.Database.HasPendingModelChanges())), "Run migrations/add.sh.");
        await TestPortal.UntilAsync(() => portal.QueryAsync(db => db.Work.AnyAsync(work => work.Kind == "housekeeping" && work.DoneAt != null)));
    }

    [Theory]
    [InlineData(Database.Sqlite)]
    [InlineData(Database.PostgreSql)]
    public async Task APersonNeitherReadsNorWritesAnotherTeamsRows(Database database)
    {
        await using var portal = await TestPortal.StartAsync(database, options => options with { RunsJobs = false });
        var own = await portal.Setup.AddParticipantAsync("P01", portal.TeamId);
        var other = await portal.Setup.AddParticipantAsync("P02", await portal.Setup.AddTeamAsync("Other team"));
        await portal.QueryAsync(db => PrescriptionPush.TryAsync(db, own, null, new(), null));
        await portal.QueryAsync(db => PrescriptionPush.TryAsync(db, other, null, new(), null));

        await using var db = portal.Host.Data.Open(Access.Of(await portal.PersonAsync(Roles.Expert)));

        Assert.Equal([own], await db.Participants.Select(participant => participant.Id).ToListAsync(Cancel));
        Assert.Equal([own], await db.Revisions.Select(revision => revision.ParticipantId).ToListAsync(Cancel));
        Assert.All(
            db.Model.GetEntityTypes().Where(type => type.FindProperty("ParticipantId") is not null && type.ClrType != typeof(AuditEntry)),
            type => Assert.NotEmpty(type.GetDeclaredQueryFilters()));
        await Assert.ThrowsAsync<UnauthorizedAccessException>(() => PrescriptionPush.TryAsync(db, other, null, new(), null, Cancel));
    }

    [Theory]
    [InlineData("http://192.0.2.1:5080", "not loopback")]
    [InlineData("5080", "not an address")]
    public async Task TheDemoRefusesAnAddressBeyondLoopback(string url, string cause)
    {
        using TempFolder folder = new();

        var refusal = await Assert.ThrowsAsync<RefusedInputException>(() => PortalHost.StartAsync(new() { DataFolder = folder.Path, Demo = true, Urls = url }, Cancel));

        Assert.Contains(cause, refusal.Message, StringComparison.Ordinal);
    }

    [Fact]
    public async Task AFirstStartThatWasKilledWhileMigratingDoesNotBlockTheNext()
    {
        using TempFolder folder = new();
        await using (Microsoft.Data.Sqlite.SqliteConnection file = new($"Data Source={folder.PathOf("portal.db")};Pooling=false"))
        {
            await file.OpenAsync(Cancel);
            await using var leftOver = file.CreateCommand();
            leftOver.CommandText = "CREATE TABLE __EFMigrationsLock (Id INTEGER PRIMARY KEY, Timestamp TEXT); INSERT INTO __EFMigrationsLock VALUES (1, '2026-01-01')";
            await leftOver.ExecuteNonQueryAsync(Cancel);
        }

        await using var portal = await PortalHost.StartAsync(new() { DataFolder = folder.Path, RunsJobs = false }, Cancel).WaitAsync(TimeSpan.FromMinutes(2), Cancel);

        Assert.NotNull(portal.FirstStartLink);
    }

    [Fact]
    public async Task ADatabaseFromANewerVersionIsRefused()
    {
        await using var portal = await TestPortal.StartAsync();
        await portal.QueryAsync(db => db.Database.ExecuteSqlAsync($"INSERT INTO __EFMigrationsHistory VALUES ('99999999999999_Future', '99')"));

        var refusal = await Assert.ThrowsAsync<RefusedInputException>(() => portal.RestartAsync());

        Assert.Contains("newer version", refusal.Message, StringComparison.Ordinal);
    }
}
