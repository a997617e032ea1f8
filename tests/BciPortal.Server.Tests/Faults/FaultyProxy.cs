using System.Buffers.Binary;
using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;

namespace BciPortal.Server.Tests.Faults;

/// <summary>What to do to one WebSocket message.</summary>
/// <param name="Share">From 0 to 1: how much of a cut message passes, how long a delay is, or how old a duplicate.</param>
internal sealed record TrafficFault(Fault? Kind, bool Upwards, bool OnlyChunks, double Share)
{
    public TaskCompletionSource Struck { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);
}

/// <summary>The internet between laptop and portal. It reads WebSocket frames, so that a duplicate is a whole hub message.</summary>
internal sealed class FaultyProxy : IAsyncDisposable
{
    private const int SmallestChunkBytes = 4000, MessagesRemembered = 8;

    private static readonly TimeSpan LongestDelay = TimeSpan.FromSeconds(3);

    private readonly TcpListener _listener = new(IPAddress.Loopback, 0);
    private readonly CancellationTokenSource _closing = new();
    private readonly ConcurrentBag<Task> _connections = [];
    private readonly Task _accepting;
    private TrafficFault? _armed;

    public FaultyProxy()
    {
        _listener.Start();
        _accepting = AcceptAsync();
    }

    public Uri Url => new($"http://{_listener.LocalEndpoint}");

    /// <summary>The portal's port on loopback; null while it is down.</summary>
    public int? PortalPort { get; set; }

    /// <summary>Ends once a message has met the fault. One with no kind only waits for such a message.</summary>
    public Task Arm(TrafficFault fault)
    {
        Volatile.Write(ref _armed, fault);
        return fault.Struck.Task;
    }

    public async ValueTask DisposeAsync()
    {
        await _closing.CancelAsync();
        await _accepting.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await Task.WhenAll(_connections).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        _listener.Dispose();
        _closing.Dispose();
    }

    private static async Task<byte[]> ReadAsync(Stream from, long count, CancellationToken cancellation)
    {
        var bytes = new byte[count];
        await from.ReadExactlyAsync(bytes, cancellation);
        return bytes;
    }

    /// <summary>The frames of one message, as they are on the wire (RFC 6455, section 5.2).</summary>
    private static async Task<byte[]> ReadMessageAsync(Stream from, CancellationToken cancellation)
    {
        List<byte> message = [];
        for (var (last, control) = (false, false); !last || (control && message[0] < 0x80);)
        {
            var head = await ReadAsync(from, 2, cancellation);
            var extended = await ReadAsync(from, (head[1] & 0x7F) switch { 126 => 2, 127 => 8, _ => 0 }, cancellation);
            var length = extended.Length switch { 2 => BinaryPrimitives.ReadUInt16BigEndian(extended), 8 => BinaryPrimitives.ReadInt64BigEndian(extended), _ => head[1] & 0x7F };
            message.AddRange([.. head, .. extended, .. await ReadAsync(from, length + (head[1] >= 0x80 ? 4 : 0), cancellation)]);
            (last, control) = (head[0] >= 0x80, (head[0] & 0x08) != 0);
        }

        return [.. message];
    }

    private async Task AcceptAsync()
    {
        while (true)
        {
            _connections.Add(ServeAsync(await _listener.AcceptTcpClientAsync(_closing.Token)));
        }
    }

    private async Task ServeAsync(TcpClient accepted)
    {
        using TcpClient home = accepted, portal = new() { NoDelay = true };
        home.NoDelay = true;
        if (PortalPort is { } port)
        {
            await portal.ConnectAsync(IPAddress.Loopback, port, _closing.Token);
            TaskCompletionSource upgraded = new();
            await Task.WhenAny(RelayAsync(home.GetStream(), portal.GetStream(), upwards: true, upgraded), RelayAsync(portal.GetStream(), home.GetStream(), upwards: false, upgraded));
        }
    }

    // Neither side sends a frame before the portal's 101 has reached the laptop, so that answer ends the HTTP in both directions.
    private async Task RelayAsync(NetworkStream from, NetworkStream to, bool upwards, TaskCompletionSource upgraded)
    {
        var buffer = new byte[1 << 16];
        while (await from.ReadAsync(Memory<byte>.Empty, _closing.Token) == 0 && !upgraded.Task.IsCompleted)
        {
            var count = await from.ReadAtLeastAsync(buffer, 1, cancellationToken: _closing.Token);
            if (buffer.AsSpan(0, count).StartsWith("HTTP/1.1 101"u8))
            {
                upgraded.SetResult();
            }

            await to.WriteAsync(buffer.AsMemory(0, count), _closing.Token);
        }

        // The first message is the handshake, which no hub takes twice.
        await to.WriteAsync(await ReadMessageAsync(from, _closing.Token), _closing.Token);
        for (List<byte[]> recent = []; ; recent = [.. recent.TakeLast(MessagesRemembered)])
        {
            var message = await ReadMessageAsync(from, _closing.Token);
            var fault = Take(upwards, message);
            recent.Add(message);
            if (fault?.Kind is Fault.Cut)
            {
                await to.WriteAsync(message.AsMemory(0, (int)Math.Min(message.Length, 2 * fault.Share * message.Length)), _closing.Token);
                return;
            }

            await Task.Delay(fault?.Kind is Fault.Delay ? LongestDelay * fault.Share : TimeSpan.Zero, _closing.Token);
            await to.WriteAsync(fault?.Kind is Fault.Duplicate ? [.. message, .. message, .. recent[(int)(fault.Share * recent.Count)]] : message, _closing.Token);
        }
    }

    private TrafficFault? Take(bool upwards, byte[] message)
    {
        if (Volatile.Read(ref _armed) is not { } fault || fault.Upwards != upwards || (fault.OnlyChunks && message.Length < SmallestChunkBytes)
            || Interlocked.CompareExchange(ref _armed, null, fault) != fault)
        {
            return null;
        }

        fault.Struck.SetResult();
        return fault;
    }
}
