using System.Net;
using System.Text;
using System.Text.RegularExpressions;
using BciPortal.Agent;
using BciPortal.Cli;
using BciPortal.Data;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.Time.Testing;

namespace BciPortal.Server.Tests;

public sealed partial class SignInTests
{
    private const string Wrong = "do not match", Locked = "too many wrong tries", SecondStep = "account/second-step";

    private static CancellationToken Cancel => TestContext.Current.CancellationToken;

    [Fact]
    public async Task TwoNodesTogetherAllowFiveTriesAtAnAccountAndSixtyFromAnAddress()
    {
        FakeTimeProvider time = new(DateTimeOffset.UtcNow);
        await using var portal = await TestPortal.StartAsync(Database.PostgreSql, options => options with { Time = time, RunsJobs = false });
        await using var second = await SecondNode.StartAsync(portal);
        var email = await Visitor.EnrolAsync(portal, Roles.Expert);
        Uri[] nodes = [portal.Url, second.Url];
        using Visitor owner = new(second.Url);

        foreach (var address in new[] { email, "nobody@example.org" })
        {
            var answers = await Task.WhenAll(Enumerable.Range(0, 12).Select(async guess =>
            {
                using Visitor guesser = new(nodes[guess % 2]);
                return await guesser.SignInAsync(guess < 6 ? address : address.ToUpperInvariant(), $"guess number {guess}");
            }));
            Assert.Equal((5, 7), (answers.Count(page => page.Contains(Wrong)), answers.Count(page => page.Contains(Locked))));
        }

        Assert.Contains(Locked, await owner.SignInAsync(email), StringComparison.Ordinal);
        time.Advance(TimeSpan.FromMinutes(5));
        await owner.SignInAsync(email);
        Assert.True(await owner.IsSignedInAsync());
        Assert.Equal(5, await portal.QueryAsync(db => db.AuditLog.CountAsync(entry => entry.Action == "sign-in-failed")));

        // Right codes do not count, so a clinic can enrol all its laptops from one address.
        for (var laptop = 0; laptop <= Guesses.PerAddress; laptop++)
        {
            await Enrolment.RequestAsync(nodes[laptop % 2].ToString(), await portal.Setup.AddEnrolmentCodeAsync("Laptop", portal.TeamId), null, new(), Cancel);
        }

        var statuses = await Task.WhenAll(Enumerable.Range(0, Guesses.PerAddress + 10).Select(async guess =>
        {
            using StringContent code = new("""{"code":"AAAA"}""", Encoding.UTF8, "application/json");
            using var response = await owner.Client.PostAsync(new Uri(nodes[guess % 2], "enrol"), code, Cancel);
            return response.StatusCode;
        }));
        Assert.Equal((Guesses.PerAddress, 10), (statuses.Count(HttpStatusCode.Gone), statuses.Count(HttpStatusCode.TooManyRequests)));
    }

    [Fact]
    public async Task NeitherAPasswordNorALinkPassesTheSecondFactorAndEachCodeWorksOnce()
    {
        await using var portal = await SyncTests.StartAsync();
        var email = await Visitor.EnrolAsync(portal, Roles.Expert);
        using Visitor owner = new(portal.Url), other = new(portal.Url);
        await owner.SignInAsync(email);
        await other.SignInAsync(email);
        Authenticator phone = new(Key().Match(await owner.OpenAsync("account/two-factor")).Groups[1].Value);
        var first = phone.NextCode();

        Assert.Contains("not right", await TurnOnAsync(first, "not the password"), StringComparison.Ordinal);
        Assert.Contains("code is wrong", await TurnOnAsync("12345", Visitor.Password), StringComparison.Ordinal);
        var spare = RecoveryCode().Matches(await TurnOnAsync(first, Visitor.Password)).Select(found => found.Groups[1].Value).ToList();
        Assert.Equal((SecondFactor.RecoveryCodes, true, false), (spare.Count, await owner.IsSignedInAsync(), await other.IsSignedInAsync()));

        Assert.False(await PassesAsync(first));
        Assert.True(await PassesAsync(phone.NextCode()));
        Assert.True(await PassesAsync(spare[0].ToLowerInvariant()));
        Assert.False(await PassesAsync(spare[0]));
        await other.FillAsync(SecondStep, ("Code", spare[1]));
        Assert.False(await other.IsSignedInAsync());

        await other.ChoosePasswordAsync(await Visitor.LinkAsync(portal, Roles.Expert));
        Assert.Equal(($"/{SecondStep}", false, false), (other.At, await other.IsSignedInAsync(), await owner.IsSignedInAsync()));

        // A right password in between buys no more guesses.
        for (var guess = 0; guess < Entrance.MostTries - 1; guess++)
        {
            Assert.False(await PassesAsync("AAAA-AAAA-AAAA-AAAA"));
        }

        Assert.Contains(Locked, await other.FillAsync(SecondStep, ("Code", spare[1])), StringComparison.Ordinal);

        await using var db = portal.Host.Data.Open(Access.Of(await portal.PersonAsync(Roles.Administrator)));
        Assert.Null(await PeopleAdministration.ResetSecondFactorAsync(db, await portal.PersonAsync(Roles.Expert)));
        await other.SignInAsync(email);
        Assert.True(await other.IsSignedInAsync());
        Assert.False(await db.UserTokens.AnyAsync(Cancel));

        await owner.SignInAsync(email);
        phone = new(Key().Match(await owner.OpenAsync("account/two-factor")).Groups[1].Value);
        await TurnOnAsync(phone.NextCode(), Visitor.Password);
        Assert.Contains("code is wrong", await owner.FillAsync("account/two-factor", ("Code", spare[2]), ("Off", "true")), StringComparison.Ordinal);
        await owner.FillAsync("account/two-factor", ("Code", phone.NextCode()), ("Off", "true"));
        Assert.Equal(("/account", false), (owner.At, await db.Users.AnyAsync(person => person.TwoFactorEnabled, Cancel)));

        Task<string> TurnOnAsync(string code, string password) => owner.SubmitAsync("account/two-factor", 0, ("Code", code), ("Password", password));

        async Task<bool> PassesAsync(string code)
        {
            using Visitor visitor = new(portal.Url);
            await visitor.SignInAsync(email);
            Assert.Equal(($"/{SecondStep}", false), (visitor.At, await visitor.IsSignedInAsync()));
            await visitor.FillAsync(SecondStep, ("Code", code));
            return await visitor.IsSignedInAsync();
        }
    }

    [Fact]
    public async Task NoSecretIsStoredAsItWasShownAndTheLastAdministratorCanBeRescued()
    {
        await using var portal = await SyncTests.StartAsync();
        var email = await Visitor.EnrolAsync(portal, Roles.Administrator);
        using Visitor owner = new(portal.Url);
        await owner.SignInAsync(email);
        Authenticator phone = new(Key().Match(await owner.OpenAsync("account/two-factor")).Groups[1].Value);
        var spare = RecoveryCode().Match(await owner.SubmitAsync("account/two-factor", 0, ("Code", phone.NextCode()), ("Password", Visitor.Password))).Groups[1].Value;
        await using var laptop = await TestLaptop.EnrolAsync(portal, online: false);
        await using var db = portal.Host.Data.Open(Access.Of(await portal.PersonAsync(Roles.Expert)));
        var code = await portal.Setup.AddEnrolmentCodeAsync("Laptop", portal.TeamId);
        string[] secrets =
        [
            Visitor.Password, spare, Secrets.Plain(spare), code, Secrets.Plain(code), laptop.Enrolment.Token, await ApiTokens.AddAsync(db, "Script"),
            (await Visitor.LinkAsync(portal, Roles.Clinician)).Split('/')[^1],
        ];

        Assert.Equal([email], StoredBytes.Find(portal.DataFolder, [email, .. secrets]));

        using StringWriter output = new();
        Assert.Equal(2, await Verbs.RunAsync(["reset-sign-in", "--data", portal.DataFolder, "nobody@example.org"], output, TextWriter.Null, Cancel));
        Assert.Equal(0, await Verbs.RunAsync(["reset-sign-in", "--data", portal.DataFolder, email], output, TextWriter.Null, Cancel));
        await owner.ChoosePasswordAsync(output.ToString().Trim().Split(' ')[^1], "another long phrase");
        Assert.True(await owner.IsSignedInAsync());
    }

    [Fact]
    public async Task ALinkGivesWayToANewerOneWorksOnceAndExpires()
    {
        FakeTimeProvider time = new(DateTimeOffset.UtcNow);
        await using var portal = await TestPortal.StartAsync(configure: options => options with { Time = time, RunsJobs = false });
        var (replaced, link, late) = (await Visitor.LinkAsync(portal, Roles.Expert), await Visitor.LinkAsync(portal, Roles.Expert), await Visitor.LinkAsync(portal, Roles.Clinician));
        using Visitor visitor = new(portal.Url);

        time.Advance(TimeSpan.FromDays(Invitations.ValidDays - 1));
        Assert.Equal((false, true, false), (await WorksAsync(replaced), await WorksAsync(link), await WorksAsync(link)));
        time.Advance(TimeSpan.FromDays(1));
        Assert.False(await WorksAsync(late));

        async Task<bool> WorksAsync(string path) => !(await visitor.ChoosePasswordAsync(path)).Contains("was used or has expired", StringComparison.Ordinal);
    }

    [Fact]
    public async Task SigningOutEndsEverySessionAndNoLinkLeadsOutOfThePortal()
    {
        await using var portal = await SyncTests.StartAsync();
        var email = await Visitor.EnrolAsync(portal, Roles.Clinician);
        using Visitor ward = new(portal.Url), phone = new(portal.Url);
        await phone.SignInAsync(email);
        await ward.FillAsync("account/sign-in?ReturnUrl=%2Fstudies", ("Email", email), ("Password", Visitor.Password));
        Assert.Equal("/studies", ward.At);

        await ward.FillAsync("account/sign-out");

        Assert.Equal((false, false), (await ward.IsSignedInAsync(), await phone.IsSignedInAsync()));
        Assert.All(["https://site.example/", "//site.example", "/\\site.example", "/\t/site.example", "~/x", "/ü", null], elsewhere => Assert.Equal("/", Entrance.Local(elsewhere)));
        Assert.Contains(Wrong, await ward.SignInAsync("a\tb\uFFFE@example.org", ""), StringComparison.Ordinal);
    }

    [Fact]
    public async Task ADemoLinkWorksOnlyInTheDemoAndOnlyFromThisMachine()
    {
        await using var portal = await SyncTests.StartAsync();
        var link = await portal.SignInLinkAsync(Roles.Expert);
        using Visitor proxied = new(portal.Url), near = new(portal.Url), later = new(portal.Url);
        proxied.Client.DefaultRequestHeaders.Add("X-Forwarded-For", "192.0.2.1");

        await proxied.OpenAsync(link);
        await near.OpenAsync(link);
        Assert.Equal((false, true), (await proxied.IsSignedInAsync(), await near.IsSignedInAsync()));
        await portal.RestartAsync(options => options with { Demo = false });
        await later.OpenAsync(link);

        Assert.False(await later.IsSignedInAsync());
        Assert.DoesNotContain(RoleTableTests.RoutesOf(portal.Get<Microsoft.AspNetCore.Routing.EndpointDataSource>()), route => route.RoutePattern.RawText!.Contains("demo", StringComparison.Ordinal));
    }

    [GeneratedRegex("""class="door-key">([A-Z2-7 ]+)<""")]
    private static partial Regex Key();

    [GeneratedRegex("<li>([A-Z0-9-]{19})</li>")]
    private static partial Regex RecoveryCode();
}
