using System.Net;
using System.Net.Sockets;
using System.Threading.Channels;

namespace BciPortal.Cli.Tests;

public sealed class PortalVerbTests
{
    [Fact]
    public async Task TheFirstStartPrintsALinkThatCreatesTheAdministrator()
    {
        using TempFolder folder = new();
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(TestContext.Current.CancellationToken);
        stop.CancelAfter(TimeSpan.FromMinutes(2));
        using Lines output = new();
        var running = Verbs.RunAsync(["portal", "--data", folder.Path, "--urls", "http://127.0.0.1:0"], output, TextWriter.Null, stop.Token);
        var (portal, link) = (await output.NextUrlAsync(stop.Token), await output.NextUrlAsync(stop.Token));
        using HttpClient client = new(new SocketsHttpHandler { UseProxy = false });

        Assert.Equal("ready", await client.GetStringAsync(new Uri(portal, "health"), stop.Token));
        Assert.Contains("Create the administrator", await client.GetStringAsync(link, stop.Token), StringComparison.Ordinal);
        await stop.CancelAsync();
        Assert.Equal(0, await running);
    }

    [Fact]
    public async Task ABadAddressABusyPortAndAForeignDatabaseAreRefused()
    {
        using TempFolder folder = new(), foreign = new();
        using TcpListener busy = new(IPAddress.Loopback, 0);
        busy.Start();
        await File.WriteAllTextAsync(foreign.PathOf("portal.db"), new string('x', 5000), TestContext.Current.CancellationToken);

        (await Invocation.RunAsync("portal", "--data", folder.Path, "--urls", "nowhere")).AssertRefused("nowhere");
        (await Invocation.RunAsync("portal", "--data", "", "--urls", "http://127.0.0.1:0")).AssertRefused("empty");
        (await Invocation.RunAsync("portal", "--data", folder.Path, "--urls", $"http://{busy.LocalEndpoint}")).AssertRefused($"{busy.LocalEndpoint}");
        (await Invocation.RunAsync("portal", "--data", foreign.Path, "--urls", "http://127.0.0.1:0")).AssertRefused(foreign.Path, "not a database");
    }

    private sealed class Lines : StringWriter
    {
        private readonly Channel<string> _lines = System.Threading.Channels.Channel.CreateUnbounded<string>();

        public override Task WriteLineAsync(string? value) => _lines.Writer.WriteAsync(value ?? "").AsTask();

        public async Task<Uri> NextUrlAsync(CancellationToken cancellation) => new((await _lines.Reader.ReadAsync(cancellation)).Split(' ')[^1]);
    }
}
