using System.Collections.Concurrent;
using System.Diagnostics;
using System.Runtime.Versioning;
using BciPortal.Agent;
using BciPortal.Contracts;
using BciPortal.Server;
using BciPortal.Signals;
using Microsoft.EntityFrameworkCore;

namespace BciPortal.Benchmarks;

/// <summary>A hundred and then a thousand homes on the topology of <c>docker-compose.yml</c>, and all of them cut off at once.</summary>
internal sealed class LoadBenchmark : IBenchmark
{
    /// <summary>Two smaller multiples of fifty, such as <c>50,200</c>, show what grows in less time.</summary>
    private static readonly int[] Sizes = [.. (Environment.GetEnvironmentVariable("BCIPORTAL_TEST_HOMES") ?? "100,1000").Split(',').Select(int.Parse)];

    /// <summary>Every laptop compares once in it, and every session ends one run.</summary>
    private static readonly TimeSpan Window = TimeSpan.FromMinutes(1);

    public string Name => "load";

    public async Task RunAsync(Targets targets)
    {
        if (!OperatingSystem.IsLinux())
        {
            throw new PlatformNotSupportedException("The load runs on Linux, which has a loopback address for each service.");
        }

        // A thousand laptops would each wait for a disk of their own, and here they share one pool of threads.
        ThreadPool.SetMinThreads(32, 32);
        var filming = FilmAsync();
        await using var topology = await Topology.StartAsync();
        await using var portal = await TestPortal.StartAsync(configure: topology.Beside);
        await using LoadedCentre centre = new(topology, portal, await filming);

        await centre.GrowToAsync(Sizes[0]);

        // Long enough for the runtime to have optimised what it runs often.
        await centre.PushAsync(Sizes[0] / 2, TimeSpan.FromSeconds(20));
        var few = await MeasureAsync(topology, portal, centre, targets);
        await centre.GrowToAsync(Sizes[1]);
        await Task.Delay(TimeSpan.FromSeconds(5));
        var many = await MeasureAsync(topology, portal, centre, targets);
        targets.AtMost($"processor time for a home at {Sizes[1]}, over that at {Sizes[0]}", many.Milliseconds / few.Milliseconds, 1.1);
        targets.AtMost("the same for transactions", many.Transactions / few.Transactions, 1.1);
        targets.AtMost("the same for rows read", many.Rows / few.Rows, 1.1);

        await CutOffAsync(topology, centre, targets);
        var (recorded, lost) = await centre.AuditAsync();
        targets.AtMost($"runs of the {recorded} recorded that are not on the portal once, byte for byte", lost, 0);
        targets.AtMost("jobs that failed", await portal.QueryAsync(db => db.Work.CountAsync(work => work.Error != null)), 0);
    }

    [SupportedOSPlatform("linux")]
    private static async Task<(double Milliseconds, double Transactions, double Rows)> MeasureAsync(Topology topology, TestPortal portal, LoadedCentre centre, Targets targets)
    {
        var homes = centre.Homes.Count;
        var connections = centre.Homes.Sum(home => home.Connections);
        centre.TakeFramesShown();
        var before = await Usage.OfAsync(topology, portal);
        var pushing = centre.PushAsync(homes / 5, Window);
        await Task.Delay(Window);
        var after = await Usage.OfAsync(topology, portal);
        var (frames, pushes) = (centre.TakeFramesShown(), await pushing);
        var seconds = Stopwatch.GetElapsedTime(before.At, after.At).TotalSeconds;
        double ForAHome(double total) => total / homes / seconds * 60;

        Console.WriteLine($"{homes} homes, {homes / 10} in a session and {frames.Length} watched, over {seconds:0} s:");
        foreach (var (part, used) in after.Seconds)
        {
            Console.WriteLine($"  {part,-9}{(used - before.Seconds[part]) / seconds,7:0.000} cores{after.Megabytes[part],7:0} MB");
        }

        var cost = (
            Milliseconds: ForAHome(1000 * (after.Seconds.Values.Sum() - before.Seconds.Values.Sum())),
            Transactions: ForAHome(after.Transactions - before.Transactions),
            Rows: ForAHome(after.RowsRead - before.RowsRead));
        Console.WriteLine($"  a home: {cost.Milliseconds:0.0} ms of a core, {cost.Transactions:0.0} transactions and {cost.Rows:0} rows a minute; {after.Megabytes.Values.Sum() / homes:0.00} MB");
        Console.WriteLine($"  {pushes.Count} pushes: median {pushes[pushes.Count / 2]:0.000} s, worst {pushes[^1]:0.000} s; jobs waiting: {await portal.QueryAsync(db => db.Work.CountAsync(work => work.DoneAt == null))}");
        targets.AtMost("p99 of a push, s", pushes[(int)Math.Ceiling(pushes.Count * 0.99) - 1], 1);
        targets.AtLeast(
            "bytes stored, over what the amplifiers gave",
            (after.BytesStored - before.BytesStored) / (seconds * homes / 10 * LoadHome.RateHz * LoadHome.Channels * sizeof(float)),
            0.95);
        targets.AtLeast("updates of the slowest watcher's page, over the frames sent", frames.Min() / seconds / centre.FramesPerSecond, 0.8);
        targets.AtMost("homes that lost their connection", centre.Homes.Sum(home => home.Connections + (home.IsConnected ? 0 : 1)) - connections, 0);
        return cost;
    }

    /// <summary>Kills the proxy while the sessions go on. Every link then tries again within the same second.</summary>
    [SupportedOSPlatform("linux")]
    private static async Task CutOffAsync(Topology topology, LoadedCentre centre, Targets targets)
    {
        var before = centre.Homes.ToDictionary(home => home, home => home.Connections);
        var started = Stopwatch.GetTimestamp();
        await topology["proxy"].KillAsync();
        await topology.StartServiceAsync("proxy");
        await LoadedCentre.UntilAsync(() => before.All(home => home.Key.IsConnected && home.Key.Connections > home.Value), 240, "all homes to come back");
        targets.AtMost($"seconds until all {before.Count} had connected again", Stopwatch.GetElapsedTime(started).TotalSeconds, 60);
        targets.AtMost("slowest of 50 pushes right afterwards, s", (await centre.PushAsync(50, TimeSpan.FromSeconds(10)))[^1], 10);
    }

    /// <summary>The frames that a real agent sends in fifteen seconds of practice, which begin with a whole one.</summary>
    private static async Task<List<LiveFrame>> FilmAsync()
    {
        await using var home = await LinkedHome.StartAsync(trained: true, speed: 1);
        home.OpenPage();
        await home.BeginRunAsync();
        ConcurrentQueue<LiveFrame> frames = new();
        var laptopId = home.Agent.Host.Store.ReadSettings<Enrolment>(Enrolment.SettingsName)!.LaptopId;
        using var filming = home.Portal.Get<ILiveRelay>().Subscribe(LiveTopics.Frames(laptopId, home.ParticipantId), json => frames.Enqueue(StoredJson.Read<LiveFrame>(json)));
        await using var expert = await home.VisitAsync();
        await LinkedHome.UntilAsync(() => frames.TryPeek(out var first) && frames.Last().Stamp - first.Stamp > 15_000);
        List<LiveFrame> film = [.. frames.OrderBy(frame => frame.Stamp)];
        Console.WriteLine($"A watched home sends {film.Count / 15.0:0.0} frames a second, of {film.Average(frame => frame.Packed.Length):0} bytes.");
        return film;
    }
}
