using System.Collections.Concurrent;
using System.Diagnostics;
using System.Net;
using System.Runtime.Versioning;
using BciPortal.Agent;
using BciPortal.Server;
using Microsoft.Playwright;

namespace BciPortal.Testing;

/// <summary>The services of <c>docker-compose.yml</c> as plain processes on loopback, each started once those that it needs pass their health checks.</summary>
[SupportedOSPlatform("linux")]
internal sealed class Topology : IAsyncDisposable
{
    private const string Postgres = "postgres";

    private readonly ConcurrentDictionary<string, LoggedProcess> _running = new();

    public ComposeProject Project { get; } = new();

    public Uri Url => Project.Url;

    /// <summary>What a laptop needs to trust the proxy.</summary>
    public NetworkSettings Network => new(Authorities: Project.Authority);

    public LoggedProcess this[string service] => _running[service];

    /// <param name="settings">Further lines of <c>.env</c>.</param>
    public static async Task<Topology> StartAsync(params string[] settings)
    {
        Topology topology = new();
        try
        {
            await topology.Project.SetUpAsync(settings);
            await topology.CreateClusterAsync();
            foreach (var wave in topology.Project.Services.GroupBy(service => topology.Project.NeedsOf(service).Any()).OrderBy(wave => wave.Key))
            {
                await Task.WhenAll(wave.Select(topology.StartServiceAsync));
            }

            await topology.UntilRoutedAsync("web1");
            await topology.UntilRoutedAsync("web2");
            return topology;
        }
        catch
        {
            await topology.DisposeAsync();
            throw;
        }
    }

    /// <summary>Starts a service that was stopped or killed, and waits for its health check.</summary>
    public async Task StartServiceAsync(string service)
    {
        if (_running.TryRemove(service, out var former))
        {
            await former.DisposeAsync();
        }

        var process = _running[service] = new(service switch
        {
            Postgres => AsPostgres(Project.CommandOf(service, "-c", "unix_socket_directories=")),
            "turn" => Project.CommandOf(service, "--allow-loopback-peers"),
            _ => Project.CommandOf(service),
        });
        using PeriodicTimer pause = new(TimeSpan.FromMilliseconds(500));
        for (var started = Stopwatch.GetTimestamp(); !await IsHealthyAsync(service); await pause.WaitForNextTickAsync())
        {
            Assert.True(!process.HasExited && Stopwatch.GetElapsedTime(started) < TimeSpan.FromMinutes(4), $"{service} did not start:\n{process.Output}");
        }
    }

    /// <summary>The options of one more node in the test's own process, through which a test fills and reads the portal.</summary>
    public PortalOptions Beside(PortalOptions own) =>
        PortalSettings.Read(own.DataFolder, Project.EnvironmentOf("web1").GetValueOrDefault) with { Demo = true, RunsJobs = false };

    /// <summary>Through the proxy, with no cookies of its own.</summary>
    public HttpClient Client()
    {
        var handler = Network.Handler(Url);
        handler.UseCookies = false;
        return new(handler) { BaseAddress = Url };
    }

    /// <summary>Waits until the proxy sends a node's visitors to it. It sets a new cookie for those whom it sends elsewhere.</summary>
    public async Task UntilRoutedAsync(string node)
    {
        using var client = Client();
        client.DefaultRequestHeaders.Add("Cookie", $"bciportal.node={node}");
        await TestPortal.UntilAsync(async () =>
        {
            using var response = await client.GetAsync("health");
            return response.IsSuccessStatusCode && !response.Headers.Contains("Set-Cookie");
        });
    }

    /// <summary>A sign-in cookie that the test's own node made, and the one that makes the proxy choose a web node.</summary>
    public static async Task<List<(string Name, string Value)>> CookiesAsync(string demoLink, string node)
    {
        using SocketsHttpHandler handler = new() { AllowAutoRedirect = false, UseProxy = false };
        using HttpClient client = new(handler);
        using var response = await client.GetAsync(demoLink);
        Assert.Equal(HttpStatusCode.Redirect, response.StatusCode);
        return [.. handler.CookieContainer.GetAllCookies().Select(cookie => (cookie.Name, cookie.Value)), ("bciportal.node", node)];
    }

    public async Task SignInAsync(IPage page, string demoLink, string node) => await page.Context.AddCookiesAsync(
        (await CookiesAsync(demoLink, node)).Select(cookie => new Microsoft.Playwright.Cookie { Name = cookie.Name, Value = cookie.Value, Url = Url.ToString(), HttpOnly = true }));

    public async ValueTask DisposeAsync()
    {
        foreach (var (service, process) in _running.OrderByDescending(running => Project.NeedsOf(running.Key).Count()))
        {
            // Killed outright, PostgreSQL would leave its shared memory behind.
            if (service == Postgres && !process.HasExited)
            {
                await process.SignalAsync("QUIT");
            }

            await process.DisposeAsync();
        }

        Project.Dispose();
    }

    // The server refuses to run as root.
    private static ProcessStartInfo AsPostgres(ProcessStartInfo start)
    {
        start.UserName = Environment.IsPrivilegedProcess ? Postgres : null;
        return start;
    }

    private async Task<bool> IsHealthyAsync(string service)
    {
        await using LoggedProcess check = new(Project.HealthCheckOf(service));
        var exit = check.ExitCodeAsync();
        return await Task.WhenAny(exit, Task.Delay(TimeSpan.FromSeconds(5))) == exit && await exit == 0;
    }

    /// <summary>Does what the image does at its first start.</summary>
    private async Task CreateClusterAsync()
    {
        var settings = Project.EnvironmentOf(Postgres);
        await File.WriteAllTextAsync(Project.PathOf("password"), settings["POSTGRES_PASSWORD"]);
        if (Environment.IsPrivilegedProcess)
        {
            await ComposeProject.SucceedAsync(Project.Program(["chown", Postgres, settings["PGDATA"]]));
        }

        await ComposeProject.SucceedAsync(AsPostgres(Project.Program(
            ["initdb", "-D", settings["PGDATA"], "-U", settings["POSTGRES_USER"], "-A", "scram-sha-256", "--no-sync", $"--pwfile={Project.PathOf("password")}"])));
    }
}
