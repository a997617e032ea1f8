using System.Net;
using System.Net.Sockets;

namespace BciPortal.Server.Tests.Faults;

/// <summary>A PostgreSQL server on loopback that no other test uses, so that it can be made to crash.</summary>
internal sealed class OwnPostgres : IAsyncDisposable
{
    private readonly TempFolder _folder = new();
    private readonly int _port = FreePort();

    public string ConnectionString => FormattableString.Invariant($"Host=127.0.0.1;Port={_port};Username=postgres;Database=portal");

    public static async Task<OwnPostgres> StartAsync()
    {
        OwnPostgres server = new();
        if (Environment.IsPrivilegedProcess)
        {
            await Command.RunAsync("chown", "postgres", server._folder.Path);
        }

        await server.RunAsync("initdb", "--no-sync", "-A", "trust", "-E", "UTF8", "-U", "postgres");
        await server.ControlAsync("start");
        return server;
    }

    /// <summary>Ends every process of the server with no checkpoint, and starts it again from its write-ahead log.</summary>
    public Task CrashAsync() => ControlAsync("restart");

    public async ValueTask DisposeAsync()
    {
        await ControlAsync("stop");
        _folder.Dispose();
    }

    // Below the range that the system hands out, so that nothing takes it while the server is down.
    private static int FreePort()
    {
        while (true)
        {
            try
            {
                using TcpListener probe = new(IPAddress.Loopback, Random.Shared.Next(20000, 30000));
                probe.Start();
                return ((IPEndPoint)probe.LocalEndpoint).Port;
            }
            catch (SocketException)
            {
                // It is taken.
            }
        }
    }

    // Its machine keeps its power, so flushing would only make each start slow.
    private Task<string> ControlAsync(string verb) => RunAsync(
        "pg_ctl", "-l", _folder.PathOf("log"), "-w", "-t", "300", "-m", "immediate",
        "-o", FormattableString.Invariant($"-c listen_addresses=127.0.0.1 -c fsync=off -p {_port} -k {_folder.Path}"), verb);

    // The server refuses to run as root.
    private Task<string> RunAsync(string program, params string[] arguments) => Command.RunAsync(
        [.. Environment.IsPrivilegedProcess ? ["runuser", "-u", "postgres", "--"] : Array.Empty<string>(), Path.Combine(Tools.Find("POSTGRES_BIN"), program), "-D", _folder.PathOf("data"), .. arguments]);
}
