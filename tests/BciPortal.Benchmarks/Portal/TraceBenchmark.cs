using System.Diagnostics;
using BciPortal.Data;
using BciPortal.EndToEnd.Tests;
using Microsoft.Playwright;

namespace BciPortal.Benchmarks;

/// <summary>The run page on an hour of 16 channels at 512 Hz, in Chromium with no graphics card.</summary>
internal sealed class TraceBenchmark : IBenchmark
{
    // Each frame moves the view by a hundredth of its width, as a steady drag does.
    private const string Scroll = """
        async plot => {
          const [over, frames] = [plot.querySelector(".u-over"), []];
          for (let last = await new Promise(requestAnimationFrame); frames.length < 300;) {
            over.dispatchEvent(new WheelEvent("wheel", { deltaX: over.clientWidth / 100, cancelable: true }));
            const now = await new Promise(requestAnimationFrame);
            frames.push(now - last);
            last = now;
          }
          return frames.sort((one, other) => one - other);
        }
        """;

    public string Name => "traces";

    public async Task RunAsync(Targets targets)
    {
        await using var portal = await TestPortal.StartAsync(configure: options => options with { RunsJobs = false });
        var run = (await (await SimulatedHome.AddAsync(portal, "P01")).VisitAsync(new(1, TrialsPerClass: 206) { SampleRateHz = 512 }))[0];
        await using var browser = await Browser.StartAsync();
        var page = await browser.NewPageAsync();
        await page.OpenAsync(await portal.SignInLinkAsync(Roles.Expert));
        var plot = page.Locator(".traces .plot[data-drawn]");

        targets.AtMost("Seconds until an hour's run shows its traces", await SecondsAsync(() => page.GotoAsync(new Uri(portal.Url, $"runs/{run}").ToString())), 10);
        await plot.ScrollIntoViewIfNeededAsync();
        await MeasureScrollingAsync("10 s");
        targets.AtMost("Seconds to jump to the end", await SecondsAsync(() => plot.PressAsync("End")), 0.5);
        targets.AtMost("Seconds to show the whole hour", await SecondsAsync(() => page.Button("Whole run").ClickAsync()), 2);
        Console.WriteLine($"The run lasts {await plot.GetAttributeAsync("data-span")} s.");
        await page.PhotographAsync("portal-hour");
        foreach (var key in new[] { "+", "+", "+", "Home" })
        {
            await plot.PressAsync(key);
        }

        await MeasureScrollingAsync("7.5 min");

        async Task MeasureScrollingAsync(string span)
        {
            var frames = await plot.EvaluateAsync<double[]>(Scroll);
            targets.AtMost($"Scrolling a view of {span}: 95th percentile {frames[frames.Length * 95 / 100]:0} ms; median frame in ms", frames[frames.Length / 2], 34);
        }

        async Task<double> SecondsAsync(Func<Task> action)
        {
            var started = Stopwatch.GetTimestamp();
            await action();
            await plot.WaitForAsync(new() { State = WaitForSelectorState.Attached });
            return Stopwatch.GetElapsedTime(started).TotalSeconds;
        }
    }
}
