using System.Diagnostics;
using BciPortal.Data;
using Microsoft.EntityFrameworkCore.Diagnostics;
using Microsoft.Extensions.DependencyInjection;

namespace BciPortal.Benchmarks;

/// <summary>The time from a request to the whole rendered page, for an expert who looks after 200 participants with 50,000 runs.</summary>
internal sealed class DashboardBenchmark : IBenchmark
{
    private const int Participants = 200;
    private const int Runs = 50_000;
    private const int Loads = 20;

    public string Name => "dashboards";

    public async Task RunAsync(Targets targets)
    {
        foreach (var database in Enum.GetValues<Database>())
        {
            QueryCounter counter = new();
            await using var portal = await TestPortal.StartAsync(
                database, options => options with { RunsJobs = false, ConfigureServices = services => services.AddSingleton<IInterceptor>(counter) });
            var pages = await BusyCentre.FillAsync(portal, Participants, Runs / Participants / BusyCentre.RunsInASession);
            using var expert = await portal.ClientAsync(Roles.Expert);
            foreach (var (name, path) in pages)
            {
                // The first load compiles the page and its queries.
                await expert.GetStringAsync(path);
                var (milliseconds, queries) = (new double[Loads], 0);
                for (var load = 0; load < Loads; load++)
                {
                    var started = Stopwatch.GetTimestamp();
                    queries = await counter.DuringAsync(() => expert.GetStringAsync(path));
                    milliseconds[load] = Stopwatch.GetElapsedTime(started).TotalMilliseconds;
                }

                Array.Sort(milliseconds);
                targets.AtMost($"{database}, {name}: {queries} queries, median {milliseconds[Loads / 2]:0} ms; 95th percentile in ms", milliseconds[Loads - 2], 300);
            }
        }
    }
}
