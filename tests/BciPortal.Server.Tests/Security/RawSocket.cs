using System.Net.WebSockets;
using System.Text;

namespace BciPortal.Server.Tests;

/// <summary>A connection to a hub that sends what it is told to, and that does not leave when it is asked.</summary>
internal sealed class RawSocket : IDisposable
{
    private static readonly byte[] Ping = [2, 0x91, 6];

    private readonly ClientWebSocket _socket = new();
    private readonly PeriodicTimer _pings = new(TimeSpan.FromSeconds(5));

    /// <summary>Completes when the other side ends the connection.</summary>
    public Task Closed { get; private set; } = Task.CompletedTask;

    /// <param name="client">Brings the cookie or the token.</param>
    /// <param name="keepAlive">Pings, so that silence cannot be what ends it.</param>
    public static async Task<RawSocket> OpenAsync(HttpClient client, string path, string protocol = "messagepack", bool keepAlive = false)
    {
        RawSocket raw = new();
        await raw._socket.ConnectAsync(new($"ws://{client.BaseAddress!.Authority}/{path}"), client, CancellationToken.None);
        await raw.SendAsync(Encoding.ASCII.GetBytes($"{{\"protocol\":\"{protocol}\",\"version\":1}}\u001e"));
        await raw._socket.ReceiveAsync(new byte[1024], CancellationToken.None);
        raw.Closed = raw.ReadAsync();
        _ = keepAlive ? raw.PingAsync() : null;
        return raw;
    }

    public async Task SendAsync(ReadOnlyMemory<byte> bytes)
    {
        try
        {
            await _socket.SendAsync(bytes, WebSocketMessageType.Binary, endOfMessage: true, CancellationToken.None);
        }
        catch (Exception closed) when (IsEnd(closed))
        {
            // Closed tells the test.
        }
    }

    public Task UntilClosedAsync() => Closed.WaitAsync(TimeSpan.FromSeconds(90));

    public void Dispose()
    {
        _pings.Dispose();
        _socket.Dispose();
    }

    private static bool IsEnd(Exception failure) => failure is WebSocketException or OperationCanceledException or ObjectDisposedException or IOException;

    private async Task PingAsync()
    {
        while (await _pings.WaitForNextTickAsync())
        {
            await SendAsync(Ping);
        }
    }

    private async Task ReadAsync()
    {
        try
        {
            var unread = new byte[4096];
            while ((await _socket.ReceiveAsync(unread, CancellationToken.None)).MessageType != WebSocketMessageType.Close)
            {
            }
        }
        catch (Exception cut) when (IsEnd(cut))
        {
            // A cut is an end too.
        }
    }
}
