using System.Data.Common;
using BciPortal.Data;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.Time.Testing;

namespace BciPortal.Server.Tests;

public sealed class AuditTests
{
    private static CancellationToken Cancel => TestContext.Current.CancellationToken;

    [Theory]
    [InlineData(Database.Sqlite, """INSERT OR REPLACE INTO "AuditLog" ("Id", "At", "Action") VALUES (1, 0, 'nothing')""")]
    [InlineData(Database.PostgreSql, "TRUNCATE \"AuditLog\"")]
    public async Task TheLogSaysWhoSawAndChangedWhatAndTheDatabaseKeepsIt(Database database, string ownWayToWipe)
    {
        FakeTimeProvider time = new(DateTimeOffset.UtcNow);
        await using var portal = await TestPortal.StartAsync(database, options => options with { RunsJobs = false, Time = time });
        var (id, person) = (await portal.Setup.AddParticipantAsync("P01", portal.TeamId), await portal.PersonAsync(Roles.Clinician));
        using var clinician = await portal.ClientAsync(Roles.Clinician);
        await using var db = portal.Host.Data.Open(Access.Of(person));

        foreach (var path in new[] { $"participants/{id}", "caseload", $"participants/{id}?again", "caseload", $"api/runs?participant={id}" })
        {
            await clinician.GetStringAsync(path, Cancel);
        }

        time.Advance(TimeSpan.FromMinutes(10));
        await clinician.GetStringAsync($"participants/{id}", Cancel);
        db.Add(new TeamNote { ParticipantId = id, At = db.Now, Text = "A note" });
        await db.SaveChangesAsync(Cancel);
        await clinician.GetStringAsync($"participants/{id}/progress.csv", Cancel);
        Assert.True(await Erasure.EraseAsync(db, id, Cancel));
        await portal.FinishWorkAsync(Erasure.FilesKind);

        foreach (var sql in new[] { """UPDATE "AuditLog" SET "PersonId" = NULL""", """DELETE FROM "AuditLog" WHERE "Id" = 1""", "DELETE FROM \"AuditLog\"", ownWayToWipe })
        {
            Assert.Contains("only grows", (await Assert.ThrowsAnyAsync<DbException>(() => db.Database.ExecuteSqlRawAsync(sql, Cancel))).Message, StringComparison.Ordinal);
        }

        var log = await db.AuditLog.AsNoTracking().OrderBy(entry => entry.Id).ToListAsync(Cancel);
        Assert.Equal<(string, Guid?, string?)>(
            [
                ("viewed", id, $"participants/{id}"), ("viewed", null, "caseload"), ("viewed", id, "api/runs"), ("viewed", id, $"participants/{id}"),
                ("data-changed", id, "team-note"), ("progress-downloaded", id, "csv"), (Erasure.Audited, id, "P01"),
            ],
            log.Select(entry => (entry.Action, entry.ParticipantId, entry.Detail)));
        Assert.All(log, entry => Assert.Equal(person, entry.PersonId));
        Assert.Equal(10, (log[3].At - log[0].At).TotalMinutes, tolerance: 0.001);
    }
}
