using System.Net;
using System.Net.Sockets;
using BciPortal.Contracts;
using BciPortal.Data;
using Microsoft.EntityFrameworkCore;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace BciPortal.EndToEnd.Tests;

public sealed class LiveHelpTests
{
    [Fact]
    public async Task AnExpertWatchesChatsCallsAndTakesControlUntilTheCaregiverEndsIt()
    {
        await using var home = await LinkedHome.StartAsync(trained: true);
        await using var visit = await HelpVisit.OpenAsync(home);

        await visit.GoThroughAsync();
    }

    [Fact]
    public async Task ACallThatCannotConnectSaysSoAndAPhotoGoesInstead()
    {
        // A relay that never answers.
        using UdpClient silent = new(new IPEndPoint(IPAddress.Loopback, 0));
        await using var home = await LinkedHome.StartAsync(portal: options => options with { Live = new(Turn: new([$"turn:{silent.Client.LocalEndPoint}"], "secret", RelayOnly: true)) });
        await using var visit = await HelpVisit.OpenAsync(home);
        await visit.OpenLivePageAsync();

        await visit.RingAsync();

        await Expect(visit.Caregiver.GetByText("The call could not connect. You can write here instead")).ToBeVisibleAsync();
        await Expect(visit.Expert.GetByText("The call could not connect. Use the chat")).ToBeVisibleAsync();
        await visit.Caregiver.Button("Send a photo").ClickAsync();
        await Expect(visit.Caregiver.Button("Take and send")).ToBeEnabledAsync();
        await HelpVisit.InspectAsync(visit.Caregiver, "home-photo");
        await visit.Caregiver.Button("Take and send").ClickAsync();
        var photo = visit.Expert.GetByAltText("A photo");
        Assert.True(await photo.EvaluateAsync<int>("image => image.decode().then(() => image.naturalWidth)") >= 320);

        using var stranger = await home.Portal.ClientAsync(Roles.Expert, await home.Portal.Setup.AddTeamAsync("Other team", null));
        using var answer = await stranger.GetAsync(await photo.GetAttributeAsync("src"), TestContext.Current.CancellationToken);
        Assert.Equal(HttpStatusCode.NotFound, answer.StatusCode);
    }

    [Fact]
    public async Task ACaregiverLeadsTheSessionFromAPhone()
    {
        await using var home = await LinkedHome.StartAsync();
        await using var browser = await Browser.StartAsync();
        var (laptop, screen) = (await browser.NewPageAsync(), await browser.NewPageAsync(new() { ViewportSize = Browser.Phone, HasTouch = true }));
        CaregiverPage phone = new(screen);
        await laptop.OpenAsync(home.Agent.Url);
        await screen.OpenAsync(await home.Portal.SignInLinkAsync(Roles.Caregiver));
        await screen.GetByLabel("Your message").FillAsync("We start now.");
        await phone.TapAsync("Send");
        await Expect(screen.GetByRole(AriaRole.Log)).ToContainTextAsync("We start now.");
        await InspectAsync("family");

        await phone.TapAsync("Open the session here");
        await phone.TapAsync("Lead from here");
        await laptop.Button("Allow").ClickAsync();
        await phone.TapAsync("The cap is on");
        await Expect(screen.Button("Continue")).ToBeEnabledAsync();
        await InspectAsync("cap");
        await LeadAgainAsync();
        await phone.TapAsync("Continue");
        await phone.TapAsync("Start");
        await laptop.Locator("svg.bar").WaitForAsync();
        await phone.TapAsync("Pause");
        await laptop.Heading("Paused").WaitForAsync();
        await phone.TapAsync("Go on");
        await screen.Locator("svg.bar").WaitForAsync();
        await InspectAsync("run");
        await LeadAgainAsync();
        await phone.TapAsync("Stop");
        await phone.IsOnAsync("between");
        await phone.TapAsync("Finish for today");
        await phone.TapAsync(screen.Locator(".faces .choice").Nth(1));
        await Expect(screen.Locator(".faces .choice").Nth(1)).ToHaveAttributeAsync("aria-pressed", "true");

        await home.SettleAsync();
        Assert.Equal(1, await home.Portal.QueryAsync(db => db.Runs.CountAsync()));
        Assert.Contains("\"tiredness\":2", await home.Portal.QueryAsync(db => db.Records.Where(record => record.Kind == RecordKinds.Rating).Select(record => record.Json).SingleAsync()), StringComparison.Ordinal);

        // As when the phone locks itself: the same caregiver need not walk back to the laptop.
        async Task LeadAgainAsync()
        {
            await screen.ReloadAsync();
            await phone.TapAsync("Lead from here");
        }

        async Task InspectAsync(string name)
        {
            await HelpVisit.InspectAsync(screen, $"phone-{name}");
            Assert.True(await screen.EvaluateAsync<bool>("document.documentElement.scrollWidth <= innerWidth"), $"{name} is wider than the phone.");
        }
    }
}
