using BciPortal.Activities;
using BciPortal.Data;
using BciPortal.Server;
using BciPortal.Signals;
using Microsoft.EntityFrameworkCore;

namespace BciPortal.EndToEnd.Tests;

public sealed class HelpMailTests
{
    [Fact]
    public async Task ARequestIsMailedOnceToEachOfTheTeamsStaffInTheirLanguage()
    {
        await using TestMailServer inbox = new();
        var live = Read($"SMTP={inbox.Url} MAIL_FROM=portal@example.org PUBLIC_URL=https://portal.example.org");
        await using var home = await LinkedHome.StartAsync(portal: options => options with { Live = live });
        var clinician = await home.Portal.PersonAsync(Roles.Clinician);
        await home.Portal.QueryAsync(db => db.Users.Where(person => person.Id == clinician).ExecuteUpdateAsync(person => person.SetProperty(row => row.Language, "fr")));
        await home.Portal.PersonAsync(Roles.Expert);
        await home.Portal.PersonAsync(Roles.Caregiver);
        await home.Portal.PersonAsync(Roles.Expert, await home.Portal.Setup.AddTeamAsync("Other team", null));

        for (var tap = 0; tap < 2; tap++)
        {
            home.Agent.Act(new SessionAction.AskForHelp("cap"));
            await home.SettleAsync();
        }

        await home.Portal.FinishWorkAsync(HelpMailJob.Name);

        Assert.Equal(
            ["clinician@example.org: P01 demande de l’aide", "expert@example.org: P01 asks for help"],
            inbox.Mail.Select(mail => $"{mail.To.Mailboxes.Single().Address}: {mail.Subject}").Order());
        Assert.All(inbox.Mail, mail => Assert.Contains($"https://portal.example.org/participants/{home.ParticipantId}/live", mail.TextBody, StringComparison.Ordinal));
    }

    [Fact]
    public void NoServerIsADefault() => Assert.Equal(new(), Read(""));

    [Theory]
    [InlineData("SMTP=user:hidden@mail.example.org", "BCIPORTAL_SMTP")]
    [InlineData("SMTP=smtp://user:hidden@mail.example.org", "BCIPORTAL_MAIL_FROM")]
    [InlineData("SMTP=smtp://mail.example.org MAIL_FROM=portal@example.org", "BCIPORTAL_PUBLIC_URL")]
    [InlineData("TURN=turn://turn.example.org TURN_SECRET=hidden", "BCIPORTAL_TURN ")]
    [InlineData("TURN=turn:turn.example.org", "BCIPORTAL_TURN_SECRET")]
    [InlineData("TURN_RELAY_ONLY=true", "BCIPORTAL_TURN_RELAY_ONLY")]
    public void ABadSettingIsNamedWithoutItsSecret(string settings, string named)
    {
        var refusal = Assert.Throws<RefusedInputException>(() => Read(settings)).Message;

        Assert.StartsWith(named, refusal, StringComparison.Ordinal);
        Assert.DoesNotContain("hidden", refusal, StringComparison.Ordinal);
    }

    private static LiveOptions Read(string settings) => LiveOptions.From(
        settings.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(setting => setting.Split('=')).ToDictionary(pair => $"BCIPORTAL_{pair[0]}", pair => pair[1]).GetValueOrDefault);
}
