using BciPortal.Data;
using BciPortal.Signals;
using Microsoft.EntityFrameworkCore;

namespace BciPortal.Server.Tests;

public sealed class SingleSignOnTests
{
    private const string Expert = "expert@example.org", Unknown = "has no access", Failed = "did not work";

    [Fact]
    public async Task TheProviderLetsInOnlyThoseWhoWereInvited()
    {
        await using var provider = await TestProvider.StartAsync();
        await using var portal = await TestPortal.StartAsync(configure: options => options with { RunsJobs = false, IdentityProvider = provider.Settings });
        var expert = await portal.PersonAsync(Roles.Expert);

        await RefusedAsync(Unknown, new("1", "stranger@example.org"));
        await RefusedAsync(Unknown, new("1", Expert, Verified: false));
        await RefusedAsync(Failed, new("1", Expert) { SignedBySomeoneElse = true });
        foreach (var claim in new[] { "iss", "aud", "nonce" })
        {
            await RefusedAsync(Failed, new("1", Expert) { Wrong = { [claim] = "another" } });
        }

        Assert.Equal("/studies", await EndsAtAsync(new("1", Expert), "account/sign-in?ReturnUrl=%2Fstudies"));
        Assert.Equal("/today", await EndsAtAsync(new("1", "renamed@example.org")));
        await RefusedAsync(Unknown, new("2", Expert));

        // A link says whose account it is, for a provider that vouches for no address.
        var link = await Visitor.LinkAsync(portal, Roles.Clinician);
        Assert.Equal("/caseload", await EndsAtAsync(new("3", "", Verified: false), link));
        Assert.False(await portal.QueryAsync(db => db.Invitations.AnyAsync()));

        await portal.QueryAsync(db => db.Users.ExecuteUpdateAsync(person => person.SetProperty(row => row.TwoFactorEnabled, true)));
        Assert.Equal("/account/second-step", await EndsAtAsync(new("1", Expert)));
        await portal.QueryAsync(db => PeopleAdministration.RemoveAsync(db, expert));
        await RefusedAsync(Unknown, new("1", Expert));

        async Task<string> EndsAtAsync(Assertion assertion, string from = "account/sign-in")
        {
            using var visitor = await TryAsync(portal, provider, assertion, from);
            return visitor.At;
        }

        async Task RefusedAsync(string why, Assertion assertion)
        {
            using var visitor = await TryAsync(portal, provider, assertion, "account/sign-in");
            Assert.Contains(why, visitor.Page, StringComparison.Ordinal);
            Assert.False(await visitor.IsSignedInAsync());
        }
    }

    [Fact]
    public async Task AProviderThatAnswersNothingLeavesPasswordsWorking()
    {
        await using var provider = await TestProvider.StartAsync();
        var nothingThere = provider.Settings with { Authority = new(provider.Settings.Authority, "nothing") };
        await using var portal = await TestPortal.StartAsync(configure: options => options with { RunsJobs = false, IdentityProvider = nothingThere });

        using var visitor = await TryAsync(portal, provider, new("1", Expert), "account/sign-in");

        Assert.Contains(Failed, visitor.Page, StringComparison.Ordinal);
        await visitor.SignInAsync(await Visitor.EnrolAsync(portal, Roles.Expert));
        Assert.True(await visitor.IsSignedInAsync());
    }

    [Theory]
    [InlineData("http://login.example.org", "portal", "BCIPORTAL_OIDC must")]
    [InlineData("https://login.example.org", null, "BCIPORTAL_OIDC_CLIENT_ID must")]
    public void ABadSettingIsNamed(string authority, string? client, string refusal)
    {
        Dictionary<string, string?> environment = new() { ["BCIPORTAL_OIDC"] = authority, ["BCIPORTAL_OIDC_CLIENT_ID"] = client, ["BCIPORTAL_OIDC_CLIENT_SECRET"] = "hidden" };

        Assert.StartsWith(refusal, Assert.Throws<RefusedInputException>(() => PortalSettings.Read("data", environment.GetValueOrDefault)).Message, StringComparison.Ordinal);
    }

    private static async Task<Visitor> TryAsync(TestPortal portal, TestProvider provider, Assertion assertion, string from)
    {
        Visitor visitor = new(portal.Url);
        provider.Next = assertion;
        await visitor.OpenAsync(from);
        await visitor.SubmitAsync(SingleSignOn.Path, form: 1);
        return visitor;
    }
}
