using System.Buffers;
using System.Diagnostics.CodeAnalysis;
using System.Net.WebSockets;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Microsoft.AspNetCore.Connections;
using Microsoft.AspNetCore.SignalR;
using Microsoft.AspNetCore.SignalR.Client;
using Microsoft.AspNetCore.SignalR.Protocol;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;

namespace BciPortal.Benchmarks;

/// <summary>
/// An open page of the portal without its browser. It speaks Blazor's protocol, so the node draws and sends all that it
/// would; twenty real browsers would take more of the machine than the portal does.
/// </summary>
internal sealed partial class PageClient : IAsyncDisposable
{
    private const int ObjectReference = 1;

    private readonly HubConnection _circuit;
    private int _updates, _objects;

    private PageClient(Uri url, SocketsHttpHandler handler)
    {
        var builder = new HubConnectionBuilder().WithUrl(new Uri(url, "/_blazor"), http =>
        {
            http.HttpMessageHandlerFactory = _ => handler;
            http.WebSocketFactory = async (wanted, cancellation) =>
            {
                using HttpMessageInvoker invoker = new(handler, disposeHandler: false);
                ClientWebSocket socket = new();
                await socket.ConnectAsync(wanted.Uri, invoker, cancellation);
                return socket;
            };
        });
        builder.Services.RemoveAll<IHubProtocol>().AddSingleton<IHubProtocol, BlazorPack>();
        _circuit = builder.Build();
        _circuit.On<string>("JS.Error", error => Error = error);
        _circuit.On<long, byte[]>("JS.RenderBatch", (batch, changes) =>
        {
            ShowsAHome |= changes.AsSpan().IndexOf("data-remote"u8) >= 0;
            Interlocked.Increment(ref _updates);
            return _circuit.SendAsync("OnRenderCompleted", batch, null);
        });
        _circuit.On<long, string, string, int, long, int>("JS.BeginInvokeJS", (call, function, _, wanted, _, _) =>
        {
            var result = wanted == ObjectReference ? $$"""{"__jsObjectId":{{++_objects}}}"""
                : function == "alive" || function.Contains("dark", StringComparison.OrdinalIgnoreCase) ? "true"
                : "null";
            return call == 0 ? Task.CompletedTask : _circuit.SendAsync("EndInvokeJSFromDotNet", call, true, $"[{call},true,{result}]");
        });
    }

    /// <summary>Whether a laptop's screen has been drawn on it.</summary>
    public bool ShowsAHome { get; private set; }

    public string? Error { get; private set; }

    public bool IsOpen => Error is null && _circuit.State is HubConnectionState.Connected;

    /// <param name="handler">With the person's cookies. The page disposes of it.</param>
    public static async Task<PageClient> OpenAsync(Uri url, SocketsHttpHandler handler)
    {
        using HttpClient client = new(handler, disposeHandler: false);
        var html = await client.GetStringAsync(url);
        var roots = RootComponent().Matches(html).Select((marker, index) =>
            new JsonObject { ["type"] = "add", ["ssrComponentId"] = index + 1, ["marker"] = JsonNode.Parse(marker.Groups[1].Value) });
        var state = State().Match(html).Groups[1].Value;
        PageClient page = new(url, handler);
        await page._circuit.StartAsync();
        Assert.NotNull(await page._circuit.InvokeAsync<string?>("StartCircuit", $"{new Uri(url, "/")}", $"{url}", "[]", state));
        await page._circuit.SendAsync("UpdateRootComponents", new JsonObject { ["batchId"] = 1, ["operations"] = new JsonArray([.. roots]) }.ToJsonString(), state);
        return page;
    }

    /// <summary>How often it was drawn since the last call.</summary>
    public int TakeUpdates() => Interlocked.Exchange(ref _updates, 0);

    public ValueTask DisposeAsync() => _circuit.DisposeAsync();

    [GeneratedRegex("""<!--Blazor:(\{"type":"server".*?\})-->""")]
    private static partial Regex RootComponent();

    [GeneratedRegex("<!--Blazor-Server-Component-State:(.*?)-->")]
    private static partial Regex State();

    /// <summary>MessagePack under another name.</summary>
    private sealed class BlazorPack : IHubProtocol
    {
        private readonly MessagePackHubProtocol _same = new();

        public string Name => "blazorpack";

        public int Version => _same.Version;

        public TransferFormat TransferFormat => _same.TransferFormat;

        public bool IsVersionSupported(int version) => _same.IsVersionSupported(version);

        public ReadOnlyMemory<byte> GetMessageBytes(HubMessage message) => _same.GetMessageBytes(message);

        public void WriteMessage(HubMessage message, IBufferWriter<byte> output) => _same.WriteMessage(message, output);

        public bool TryParseMessage(ref ReadOnlySequence<byte> input, IInvocationBinder binder, [NotNullWhen(true)] out HubMessage? message) =>
            _same.TryParseMessage(ref input, binder, out message);
    }
}
