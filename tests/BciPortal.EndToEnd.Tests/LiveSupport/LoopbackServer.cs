using System.Diagnostics;
using System.Net;
using System.Net.NetworkInformation;
using System.Runtime.Versioning;
using System.Security.Cryptography.X509Certificates;

namespace BciPortal.EndToEnd.Tests;

/// <summary>Squid or coturn, from the packages that <c>tests/tools/live-help.sh</c> unpacks, on loopback only.</summary>
internal sealed class LoopbackServer : IAsyncDisposable
{
    private readonly string _root = Tools.Find("LIVE_HELP");
    private readonly TempFolder _folder = new();
    private LoggedProcess? _process;

    public int Port { get; } = LoggedProcess.FreePort();

    /// <summary>Squid's requests so far, one a line.</summary>
    public string[] Requests => File.ReadAllLines(PathOf("requests"));

    public static async Task<LoopbackServer> CoturnAsync(string secret)
    {
        LoopbackServer server = new();
        await server.StartAsync("usr/bin/turnserver", "-c", server.Write("coturn.conf", $"""
            listening-ip=127.0.0.1
            listening-port={server.Port}
            relay-ip=127.0.0.1
            allow-loopback-peers
            denied-peer-ip=0.0.0.0-255.255.255.255
            allowed-peer-ip=127.0.0.1
            use-auth-secret
            static-auth-secret={secret}
            realm=test
            no-tls
            no-dtls
            no-cli
            userdb={server.PathOf("users")}
            pidfile={server.PathOf("pid")}
            log-file=stdout
            """));
        return server;
    }

    /// <summary>A clinic's proxy: it wants a password, opens TLS under the clinic's own authority, and upgrades nothing.</summary>
    [UnsupportedOSPlatform("windows")]
    public static async Task<LoopbackServer> SquidAsync(string user, string password, X509Certificate2 shown, Uri portal, X509Certificate2 portalAuthority)
    {
        LoopbackServer server = new();
        var check = server.Write("check", $"#!/bin/sh\nwhile read -r given; do [ \"$given\" = '{user} {Uri.EscapeDataString(password)}' ] && echo OK || echo ERR; done\n");

        // Started by root, Squid becomes a user of its own.
        const UnixFileMode Others = UnixFileMode.OtherRead | UnixFileMode.OtherExecute;
        File.SetUnixFileMode(check, File.GetUnixFileMode(check) | UnixFileMode.UserExecute | Others);
        File.SetUnixFileMode(server._folder.Path, File.GetUnixFileMode(server._folder.Path) | Others | UnixFileMode.OtherWrite);
        using var key = shown.GetRSAPrivateKey()!;
        await server.StartAsync("usr/sbin/squid", "-N", "-d", "1", "-n", $"test{server.Port}", "-f", server.Write("squid.conf", $"""
            http_port 127.0.0.1:{server.Port} ssl-bump generate-host-certificates=off tls-cert={server.Write("shown.pem", $"{shown.ExportCertificatePem()}\n{key.ExportPkcs8PrivateKeyPem()}")}
            ssl_bump bump all
            tls_outgoing_options cafile={server.Write("portal.pem", portalAuthority.ExportCertificatePem())}
            http_upgrade_request_protocols OTHER deny all
            auth_param basic program {check}
            acl known proxy_auth REQUIRED
            acl portal port {portal.Port}
            acl here dst 127.0.0.1
            http_access deny !known
            http_access allow portal here
            http_access deny all
            cache deny all
            logformat brief %>Hs %rm %ru %un
            access_log stdio:{server.PathOf("requests")} brief
            cache_log /dev/null
            pid_filename none
            mime_table /dev/null
            icon_directory {server._folder.Path}
            error_directory {server._folder.Path}
            unlinkd_program /bin/true
            logfile_daemon /bin/true
            visible_hostname localhost
            udp_incoming_address 127.0.0.1
            udp_outgoing_address 127.0.0.1
            pinger_enable off
            """));
        return server;
    }

    public async ValueTask DisposeAsync()
    {
        await (_process?.DisposeAsync() ?? ValueTask.CompletedTask);
        _folder.Dispose();
    }

    private string PathOf(string name) => Path.Combine(_folder.Path, name);

    private string Write(string name, string text)
    {
        File.WriteAllText(PathOf(name), text + "\n");
        return PathOf(name);
    }

    private async Task StartAsync(string program, params string[] arguments)
    {
        ProcessStartInfo start = new(Path.Combine(_root, program), arguments) { WorkingDirectory = _folder.Path };
        start.Environment["LD_LIBRARY_PATH"] = string.Join(':', Directory.GetDirectories(Path.Combine(_root, "usr/lib")));
        var process = _process = new(start);
        await LinkedHome.UntilAsync(() => process.HasExited || IPGlobalProperties.GetIPGlobalProperties().GetActiveTcpListeners().Contains(new(IPAddress.Loopback, Port)));
        Assert.False(process.HasExited, process.Output);
    }
}
