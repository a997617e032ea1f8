using System.Collections.Concurrent;
using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using System.Threading.Channels;
using BciPortal.Contracts;

namespace BciPortal.Benchmarks;

/// <summary>A home's line, as a relay on loopback. In each direction all connections share one queue, which holds a second.</summary>
internal sealed class SlowLink : IAsyncDisposable
{
    private const int PacketBytes = 1448, HeaderBytes = 52;
    private const double QueueSeconds = 1;

    private readonly TcpListener _listener = new(IPAddress.Loopback, 0);
    private readonly CancellationTokenSource _stop = new();
    private readonly Stopwatch _clock = Stopwatch.StartNew();
    private readonly Lock _lock = new();
    private readonly double[] _freeAt = new double[2];
    private readonly double _bytesPerSecond, _delaySeconds;
    private readonly Task _serving;

    public SlowLink(Uri portal, int kilobitsPerSecond, TimeSpan roundTrip)
    {
        (_bytesPerSecond, _delaySeconds) = (kilobitsPerSecond * 1000 / 8.0, roundTrip.TotalSeconds / 2);
        _listener.Start();
        _serving = ServeAsync(portal.Port);
    }

    public Uri Url => new($"http://{_listener.LocalEndpoint}");

    public double Seconds => _clock.Elapsed.TotalSeconds;

    /// <summary>Each packet from the home, with its headers.</summary>
    public ConcurrentQueue<(double At, bool Control, int Bytes)> Sent { get; } = new();

    public async ValueTask DisposeAsync()
    {
        await _stop.CancelAsync();
        await _serving.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        _listener.Dispose();
        _stop.Dispose();
    }

    private async Task ServeAsync(int port)
    {
        while (true)
        {
            _ = JoinAsync(await _listener.AcceptTcpClientAsync(_stop.Token), port, _stop.Token);
        }
    }

    private async Task JoinAsync(TcpClient accepted, int port, CancellationToken stop)
    {
        using TcpClient home = accepted, portal = new() { NoDelay = true };
        home.NoDelay = true;
        await portal.ConnectAsync(IPAddress.Loopback, port, stop);
        await Task.WhenAny(CarryAsync(home.GetStream(), portal.GetStream(), 0, stop), CarryAsync(portal.GetStream(), home.GetStream(), 1, stop));
    }

    private async Task CarryAsync(NetworkStream from, NetworkStream to, int direction, CancellationToken stop)
    {
        var underWay = Channel.CreateUnbounded<(double Due, byte[] Bytes)>();
        var delivering = DeliverAsync();
        var buffer = new byte[PacketBytes];
        bool? control = null;
        while (await from.ReadAsync(buffer, stop) is > 0 and var length)
        {
            double leaves;
            lock (_lock)
            {
                leaves = _freeAt[direction] = Math.Max(_freeAt[direction], Seconds) + ((length + HeaderBytes) / _bytesPerSecond);
            }

            if (direction == 0)
            {
                control ??= System.Text.Encoding.Latin1.GetString(buffer, 0, length).Contains(Protocol.ControlPath, StringComparison.Ordinal);
                Sent.Enqueue((Seconds, control.Value, length + HeaderBytes));
            }

            underWay.Writer.TryWrite((leaves + _delaySeconds, buffer[..length]));
            await UntilAsync(leaves - QueueSeconds);
        }

        underWay.Writer.Complete();
        await delivering;

        async Task DeliverAsync()
        {
            await foreach (var (due, bytes) in underWay.Reader.ReadAllAsync(stop))
            {
                await UntilAsync(due);
                await to.WriteAsync(bytes, stop);
            }
        }

        Task UntilAsync(double seconds) => Task.Delay(TimeSpan.FromSeconds(Math.Max(0, seconds - Seconds)), stop);
    }
}
