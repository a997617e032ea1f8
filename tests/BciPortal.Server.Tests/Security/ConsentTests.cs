using System.IO.Compression;
using System.Net;
using BciPortal.Data;
using Microsoft.EntityFrameworkCore;

namespace BciPortal.Server.Tests;

public sealed class ConsentTests
{
    private static CancellationToken Cancel => TestContext.Current.CancellationToken;

    [Fact]
    public async Task EachDecisionIsKeptAndARefusalTakesEffect()
    {
        await using var portal = await SyncTests.StartAsync();
        await using var home = await Household.AddAsync(portal);
        var clinician = await portal.PersonAsync(Roles.Clinician);
        using var client = await portal.ClientAsync(Roles.Clinician);
        var (export, today) = ($"studies/{home.Examples["study"]}", DateOnly.FromDateTime(DateTime.UtcNow));
        ConsentDraft research = new(ConsentPurpose.Research, Given: true) { Form = "Version 2", ByRepresentative = true };

        Assert.Contains("No consent to research", await client.GetStringAsync($"{export}/export", Cancel), StringComparison.Ordinal);
        Assert.Equal("consent.in-the-future", await RecordAsync(research with { DecidedOn = today.AddDays(3) }, 0));
        Assert.Null(await RecordAsync(research, 0));
        Assert.DoesNotContain("No consent to research", await client.GetStringAsync($"{export}/export", Cancel), StringComparison.Ordinal);
        Assert.Equal(HttpStatusCode.OK, await LimitsTests.StatusAsync(client.GetAsync($"{export}/bids.zip", Cancel)));

        Assert.Null(await RecordAsync(research with { Given = false }, 1));
        Assert.Equal("admin.changed-meanwhile", await RecordAsync(research, 1));
        Assert.Equal("consent.outdated", await RecordAsync(research with { DecidedOn = today.AddDays(-7) }, 2));
        Assert.Equal(HttpStatusCode.NotFound, await LimitsTests.StatusAsync(client.GetAsync($"{export}/bids.zip", Cancel)));
        Assert.Equal(
            [(true, "Version 2", clinician), (false, "Version 2", clinician)],
            (await portal.QueryAsync(db => db.Consents.OrderBy(one => one.Number).ToListAsync())).Select(one => (one.Given, one.Form!, one.RecordedById!.Value)));

        Assert.Null(await RecordAsync(new(ConsentPurpose.TakingPart, Given: false), 0));
        var shown = ParticipantDetails.Of(await portal.QueryAsync(db => db.Participants.SingleAsync()));
        Assert.Equal(ParticipantStatus.Withdrawn, shown.Status);
        Assert.Equal("consent.needed", await portal.QueryAsync(db => (shown with { Status = ParticipantStatus.Active }).SaveAsync(db, home.Id, shown)));

        async Task<string?> RecordAsync(ConsentDraft draft, int shown)
        {
            await using var db = portal.Host.Data.Open(Access.Of(clinician));
            return await draft.RecordAsync(db, home.Id, shown);
        }
    }

    [Fact]
    public async Task AnExportHoldsAllAndErasureLeavesNoByteOfItEvenOnALaptopThatWasAway()
    {
        await using var portal = await SyncTests.StartAsync();
        await using var home = await Household.AddAsync(portal);
        await portal.PersonAsync(Roles.Caregiver);
        await portal.QueryAsync(db => new ConsentDraft(ConsentPurpose.Research, Given: true) { Form = Household.Words }.RecordAsync(db, home.Id, 0));
        await portal.Get<RunFiles>().OpenAsync(await portal.QueryAsync(db => db.Runs.SingleAsync()), Cancel);
        var samples = System.Text.Encoding.Latin1.GetString(await File.ReadAllBytesAsync(Path.Combine(home.Run.Folder!, "eeg.eeg"), Cancel))[..64];
        string[] personal = [Household.Words, samples];
        using var administrator = await portal.ClientAsync(Roles.Administrator);
        await home.Laptop.StopAsync();

        using ZipArchive export = new(new MemoryStream(await administrator.GetByteArrayAsync($"admin/data/{home.Id}.zip", Cancel)));
        Assert.All("consent family-link team-note stored-record prescription-revision audit-entry run".Split(' '), table => Assert.True(export.GetEntry($"tables/{table}.json")?.Length > 2, table));
        Assert.Equal(personal, StoredBytes.Find(portal.DataFolder, personal));
        Assert.Equal(3, StoredBytes.Find(home.Laptop.Folder, [.. personal, Household.FirstName]).Count);

        Assert.True(await portal.QueryAsync(db => Erasure.EraseAsync(db, home.Id)));
        await portal.Get<WorkRunner>().RunAllAsync(Erasure.FilesKind, Cancel);
        await home.Laptop.RestartAsync();
        await home.Laptop.SettleAsync();

        Assert.Empty(StoredBytes.Find(portal.DataFolder, personal));
        Assert.Empty(StoredBytes.Find(home.Laptop.Folder, [.. personal, Household.FirstName]));
    }

    [Theory]
    [InlineData(Database.Sqlite)]
    [InlineData(Database.PostgreSql)]
    public async Task ACaregiverSeesOnlyThoseWhomStaffLinkedToThem(Database database)
    {
        await using var portal = await SyncTests.StartAsync(database);
        var caregiver = await portal.PersonAsync(Roles.Caregiver);
        var (own, neighbour) = (await portal.Setup.AddParticipantAsync("P01", portal.TeamId), await portal.Setup.AddParticipantAsync("P02", portal.TeamId));
        await using PortalDb staff = portal.Host.Data.Open(Access.Of(await portal.PersonAsync(Roles.Clinician))), family = portal.Host.Data.Open(Access.Of(caregiver));
        await using var outsider = portal.Host.Data.Open(Access.Of(await portal.PersonAsync(Roles.Clinician, await portal.Setup.AddTeamAsync("Other team"))));

        await FamilyLinks.SetAsync(staff, own, caregiver, linked: true);
        await FamilyLinks.SetAsync(outsider, neighbour, caregiver, linked: true);
        await FamilyLinks.SetAsync(family, neighbour, caregiver, linked: true);

        Assert.Equal([own], await family.Participants.Select(participant => participant.Id).ToListAsync(Cancel));
        family.Add(new TeamNote { ParticipantId = neighbour, At = family.Now, Text = "" });
        await Assert.ThrowsAsync<UnauthorizedAccessException>(() => family.SaveChangesAsync(Cancel));
        staff.ChangeTracker.Clear();
        await FamilyLinks.SetAsync(staff, own, caregiver, linked: false);
        Assert.False(await family.Participants.AnyAsync(Cancel));
    }
}
