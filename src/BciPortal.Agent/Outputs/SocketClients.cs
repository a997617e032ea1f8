using System.Collections.Concurrent;
using System.Net.WebSockets;
using System.Text;
using System.Threading.Channels;
using BciPortal.Signals;

namespace BciPortal.Agent;

/// <summary>The programs that listen on the local WebSocket. A slow one holds up neither the decoder nor the others.</summary>
internal sealed class SocketClients
{
    public const int ProtocolVersion = 1;

    /// <summary>Two seconds of probabilities; a client that is further behind gets only commands.</summary>
    private const int Behind = 32;
    private const int Hopeless = 1024;

    private readonly ConcurrentDictionary<Channel<byte[]>, bool> _queues = new();

    public bool Any => !_queues.IsEmpty;

    public void Send<T>(T message, bool droppable)
    {
        var bytes = Encoding.UTF8.GetBytes(StoredJson.Write(message));
        foreach (var queue in _queues.Keys.Where(queue => !droppable || queue.Reader.Count < Behind))
        {
            if (!queue.Writer.TryWrite(bytes))
            {
                queue.Writer.TryComplete();
            }
        }
    }

    public void CloseAll()
    {
        foreach (var queue in _queues.Keys)
        {
            queue.Writer.TryComplete();
        }
    }

    public async Task ServeAsync(WebSocket socket, CancellationToken cancellation)
    {
        var queue = System.Threading.Channels.Channel.CreateBounded<byte[]>(Hopeless);
        queue.Writer.TryWrite(Encoding.UTF8.GetBytes(StoredJson.Write(new { type = "hello", version = ProtocolVersion })));
        _queues[queue] = true;
        var reading = IgnoreUntilClosedAsync(socket, queue.Writer, cancellation);
        try
        {
            await foreach (var message in queue.Reader.ReadAllAsync(cancellation))
            {
                await socket.SendAsync(message, WebSocketMessageType.Text, endOfMessage: true, cancellation);
            }

            await socket.CloseOutputAsync(WebSocketCloseStatus.NormalClosure, null, cancellation);
        }
        catch (Exception gone) when (gone is WebSocketException or OperationCanceledException)
        {
            // A client may leave without a word.
        }
        finally
        {
            _queues.TryRemove(queue, out _);
            await reading.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    private static async Task IgnoreUntilClosedAsync(WebSocket socket, ChannelWriter<byte[]> queue, CancellationToken cancellation)
    {
        try
        {
            var unread = new byte[256];
            while ((await socket.ReceiveAsync(unread, cancellation)).MessageType != WebSocketMessageType.Close)
            {
            }
        }
        finally
        {
            queue.TryComplete();
        }
    }
}
