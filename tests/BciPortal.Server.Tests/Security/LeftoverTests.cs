using BciPortal.Data;
using Microsoft.EntityFrameworkCore;

namespace BciPortal.Server.Tests;

/// <summary>A code or a token must not outlast the right that it was made with.</summary>
public sealed class LeftoverTests
{
    private static CancellationToken Cancel => TestContext.Current.CancellationToken;

    [Fact]
    public async Task ACodeEndsWhenItsMakerOrItsParticipantLeavesAndATokenWithAPasswordReset()
    {
        await using var portal = await SyncTests.StartAsync();
        var (id, otherTeam) = (await portal.Setup.AddParticipantAsync("P01", portal.TeamId), await portal.Setup.AddTeamAsync("Other team"));
        var (removed, moved, staying) = (await portal.PersonAsync(Roles.Expert), await portal.PersonAsync(Roles.Clinician), await portal.PersonAsync(Roles.Administrator));
        string[] codes = [await CodeAsync(removed, "A"), await CodeAsync(moved, "B"), await CodeAsync(staying, "C"), await CodeAsync(staying, "D")];
        await using var db = portal.Host.Data.Open(Access.Of(staying));

        Assert.Null(await PeopleAdministration.RemoveAsync(db, removed));
        Assert.Null((await portal.Get<PeopleAdministration>().SaveAsync(db, new(moved, [Roles.Clinician], [otherTeam]) { Name = "The clinician" })).Fault);
        Assert.Equal((false, false, true), (await WorksAsync(codes[0]), await WorksAsync(codes[1]), await WorksAsync(codes[2])));
        await db.Participants.ExecuteUpdateAsync(participant => participant.SetProperty(row => row.TeamId, otherTeam), Cancel);
        Assert.False(await WorksAsync(codes[3]));

        await ApiTokens.AddAsync(db, "Script");
        await Visitor.EnrolAsync(portal, Roles.Administrator);
        Assert.False(await db.ApiTokens.AnyAsync(Cancel));

        async Task<string> CodeAsync(Guid maker, string laptop)
        {
            await using var own = portal.Host.Data.Open(Access.Of(maker));
            var code = LaptopEnrolment.AddCode(own, laptop, portal.TeamId, id);
            await own.SaveChangesAsync(Cancel);
            return code;
        }

        async Task<bool> WorksAsync(string code) => await portal.QueryAsync(all => LaptopEnrolment.RedeemAsync(all, new(code), Cancel)) is not null;
    }
}
