using System.Buffers;
using System.Reflection;
using System.Text.Json;
using BciPortal.Contracts;
using BciPortal.Signals;
using Microsoft.AspNetCore.SignalR;
using Microsoft.AspNetCore.SignalR.Protocol;

namespace BciPortal.Server.Tests;

/// <summary>One call and its answer as the bytes of SignalR's MessagePack protocol. A call from the portal has no answer.</summary>
internal sealed record RecordedCall(string Method, byte[] Call, byte[]? Answer) : IInvocationBinder
{
    private static readonly MessagePackHubProtocol Wire = new();

    /// <summary>All that a laptop can call.</summary>
    public static IEnumerable<MethodInfo> HubMethods => new[] { typeof(IControlHub), typeof(IBulkHub), typeof(ILiveHub) }.SelectMany(hub => hub.GetMethods());

    public static RecordedCall Of(string method, object argument, object? result, bool answered = true) => new(
        method,
        Wire.GetMessageBytes(new InvocationMessage(answered ? "1" : null, method, [argument])).ToArray(),
        answered ? Wire.GetMessageBytes(result is null ? CompletionMessage.Empty("1") : CompletionMessage.WithResult("1", result)).ToArray() : null);

    public static List<RecordedCall> ReadAll(string path) => [.. File.ReadLines(path).Select(StoredJson.Read<RecordedCall>)];

    /// <summary>Each field's path in an answer, whatever its value.</summary>
    public static IEnumerable<string> FieldsOf(byte[] message)
    {
        // A message follows its length, whose last byte is the first below 128.
        return Paths(JsonElement.Parse(MessagePack.MessagePackSerializer.ConvertToJson(message.AsMemory(Array.FindIndex(message, value => value < 0x80) + 1))), "");

        static IEnumerable<string> Paths(JsonElement value, string path) => value.ValueKind switch
        {
            JsonValueKind.Object => value.EnumerateObject().SelectMany(field => Paths(field.Value, $"{path}.{field.Name}").Append($"{path}.{field.Name}")),
            JsonValueKind.Array => value.EnumerateArray().SelectMany(item => Paths(item, path)),
            _ => [],
        };
    }

    public string Path() => typeof(IBulkHub).GetMethod(Method) is null ? Protocol.ControlPath : Protocol.BulkPath;

    /// <summary>The call's argument as today's type.</summary>
    public object Argument() => Assert.IsType<InvocationMessage>(Parse(Call)).Arguments.Single()!;

    /// <summary>Null until the bytes hold a whole message.</summary>
    public HubMessage? Parse(byte[] bytes)
    {
        ReadOnlySequence<byte> input = new(bytes);
        return Wire.TryParseMessage(ref input, this, out var message) ? message : null;
    }

    Type IInvocationBinder.GetReturnType(string invocationId) => HubMethods.Single(method => method.Name == Method).ReturnType.GenericTypeArguments.FirstOrDefault(typeof(object));

    IReadOnlyList<Type> IInvocationBinder.GetParameterTypes(string methodName) => methodName switch
    {
        Protocol.Prompt => [typeof(Prompt)],
        LiveProtocol.Signal => [typeof(LiveSignal)],
        _ => [HubMethods.Single(method => method.Name == methodName).GetParameters().Single().ParameterType],
    };

    Type IInvocationBinder.GetStreamItemType(string streamId) => throw new NotSupportedException();
}

/// <summary>Passes a laptop's calls on to a real connection, and keeps each with its answer.</summary>
internal sealed class HubRecording(Agent.PortalConnection portal) : IControlHub, IBulkHub
{
    public List<RecordedCall> Calls { get; } = [];

    public Task<Welcome> Hello(Hello hello) => KeepAsync(portal.Hello, hello);

    public Task<PortalState> Compare(HomeState home) => KeepAsync(portal.Compare, home);

    public Task<RecordReceipts> PutRecords(RecordBatch batch) => KeepAsync(portal.PutRecords, batch);

    public Task<Receipt> OfferRun(RunOffer offer) => KeepAsync(portal.OfferRun, offer);

    public Task<Receipt> PutChunk(ChunkUpload chunk) => KeepAsync(portal.PutChunk, chunk);

    public Task<Receipt> PutDecoder(DecoderTransfer decoder) => KeepAsync(portal.PutDecoder, decoder);

    public Task<DecoderTransfer?> FetchDecoder(DecoderRequest request) => KeepAsync(portal.FetchDecoder, request);

    public Task<HistoryPage> FetchHistory(HistoryRequest request) => KeepAsync(portal.FetchHistory, request);

    public async Task KeepUnansweredAsync<TRequest>(Func<TRequest, Task> call, TRequest request)
    {
        await call(request);
        Calls.Add(RecordedCall.Of(call.Method.Name, request!, null));
    }

    private async Task<TReply> KeepAsync<TRequest, TReply>(Func<TRequest, Task<TReply>> call, TRequest request)
    {
        var reply = await call(request);
        Calls.Add(RecordedCall.Of(call.Method.Name, request!, reply));
        return reply;
    }
}
