using BciPortal.Data;
using BciPortal.Server;
using MimeKit;

namespace BciPortal.EndToEnd.Tests;

public sealed class DamageMailTests
{
    [Fact]
    public async Task EachAdministratorIsMailedOnceOfDamage()
    {
        await using TestMailServer inbox = new();
        LiveOptions live = new(new(new(inbox.Url), MailboxAddress.Parse("portal@example.org"), new("https://portal.example.org")));
        await using var portal = await TestPortal.StartAsync(configure: options => options with { RunsJobs = false, Live = live });
        await portal.PersonAsync(Roles.Administrator);
        await portal.PersonAsync(Roles.Expert);
        await (await SimulatedHome.AddAsync(portal, "P07")).VisitAsync(new(1, TrialsPerClass: 1));
        await portal.Get<IBlobStore>().DeleteAllAsync(RunIntake.Prefix, TestContext.Current.CancellationToken);

        for (var check = 0; check < 2; check++)
        {
            await portal.QueryAsync(db =>
            {
                db.AddWork(FileCheckJob.Name, FileCheckJob.Everything);
                return db.SaveChangesAsync();
            });
            await portal.FinishWorkAsync(FileCheckJob.Name);
            await portal.FinishWorkAsync(DamageMailJob.Name);
        }

        var mail = Assert.Single(inbox.Mail);
        Assert.Equal("administrator@example.org", mail.To.Mailboxes.Single().Address);
        Assert.All(["still damaged: 1", "https://portal.example.org/admin/storage"], text => Assert.Contains(text, mail.TextBody, StringComparison.Ordinal));
    }
}
