using BciPortal.Data;
using BciPortal.Ui;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace BciPortal.EndToEnd.Tests;

public sealed class PortalPageTests(Centre centre) : IClassFixture<Centre>
{
    private Dictionary<string, string> StaffPages => new(centre.Pages)
    {
        ["Participant"] = $"participants/{centre.Home.Id}",
        ["Workbench"] = $"participants/{centre.Home.Id}/workbench",
        ["Prescription"] = $"participants/{centre.Home.Id}/prescription",
        ["Run"] = $"runs/{centre.OnlineRun}",
        ["Missing"] = $"runs/{Guid.Empty}",
    };

    [Fact]
    [Long("screens")]
    public async Task EveryPageIsAccessibleInLightAndInDarkOnAPhone()
    {
        await using var browser = await Browser.StartAsync();
        var expert = await centre.SignInAsync(browser, Roles.Expert);
        foreach (var (name, path) in StaffPages)
        {
            await expert.OpenAsync(centre.Url(path));
            await CheckAsync(expert, name);
        }

        await CheckAsync(await centre.SignInAsync(browser, Roles.Caregiver), "Family");
    }

    [Fact]
    public async Task TheChosenLanguageHoldsOnEveryPage()
    {
        await using var browser = await Browser.StartAsync();
        var page = await browser.NewPageAsync();
        await page.OpenAsync(centre.Portal.Host.DemoSignInLink(await centre.Portal.Setup.AddPersonAsync("Expert 2", "second@example.org", Roles.Expert, centre.Portal.TeamId)).ToString());

        await page.Locator(".menu summary").ClickAsync();
        await page.Button("Deutsch").ClickAsync();
        await Expect(page.Heading("Heute")).ToBeVisibleAsync();
        await page.OpenAsync(centre.Url(StaffPages["Workbench"]));
        await DrawnAsync(page);
        await Expect(page.GetByLabel(Words.In("de")["rule.threshold", "Linke Hand"])).ToHaveValueAsync(new System.Text.RegularExpressions.Regex(@"^0\.\d+$"));
        await page.PhotographAsync("portal-German");

        if (Environment.GetEnvironmentVariable("BCIPORTAL_SCREENSHOTS") is { Length: > 0 } folder)
        {
            foreach (var words in Words.All)
            {
                var report = await page.APIRequest.GetAsync(centre.Url($"{centre.Pages["Progress"]}.pdf?language={words.Language}"));
                await File.WriteAllBytesAsync(Path.Combine(folder, $"portal-report-{words.Language}.pdf"), await report.BodyAsync(), TestContext.Current.CancellationToken);
            }
        }
    }

    private static async Task DrawnAsync(IPage page)
    {
        await Expect(page.GetByText("Working…").Or(page.GetByText("Einen Moment"))).ToHaveCountAsync(0);
        await Expect(page.Locator(".plot:not([data-drawn])")).ToHaveCountAsync(0);
    }

    private static async Task CheckAsync(IPage page, string name)
    {
        await page.SetViewportSizeAsync(Browser.Laptop.Width, Browser.Laptop.Height);
        await page.UseDarkAsync(false);
        await DrawnAsync(page);
        await page.PhotographAsync($"portal-{name}");
        await page.AssertAccessibleAsync();

        // The second look includes what is folded away at first.
        await page.EvaluateAsync("() => { document.querySelectorAll('main details').forEach(part => part.open = true); document.querySelector('.chart-toggle')?.click(); }");
        await Expect(page.Locator(".chart-table")).ToHaveCountAsync(Math.Min(1, await page.Locator(".chart").CountAsync()));
        await page.UseDarkAsync(true);
        await page.PhotographAsync($"portal-{name}-dark");
        await page.SetViewportSizeAsync(Browser.Phone.Width, Browser.Phone.Height);
        await page.PhotographAsync($"portal-{name}-phone");
        await page.AssertAccessibleAsync();
        Assert.True(await page.EvaluateAsync<bool>("() => document.documentElement.scrollWidth <= innerWidth"), $"{name} is wider than a phone.");
    }
}
