using System.Net;
using BciPortal.Contracts;
using Microsoft.AspNetCore.SignalR.Client;
using Microsoft.Extensions.DependencyInjection;

namespace BciPortal.Agent;

/// <summary>
/// The two outbound connections. Small messages have their own, since behind EEG on a slow link they would wait for
/// seconds. Neither reconnects: when one drops, sync starts afresh from what both sides hold.
/// </summary>
internal sealed class PortalConnection : IControlHub, IBulkHub, IAsyncDisposable
{
    private readonly HubConnection _control, _bulk;
    private readonly CancellationToken _cancellation;
    private readonly TaskCompletionSource _dropped = new(TaskCreationOptions.RunContinuationsAsynchronously);

    private PortalConnection(Enrolment enrolment, Action prompted, CancellationToken cancellation)
    {
        _cancellation = cancellation;
        _control = Build(enrolment, Protocol.ControlPath, Protocol.ControlSilence);
        _bulk = Build(enrolment, Protocol.BulkPath, Protocol.BulkSilence);
        _control.On<Prompt>(Protocol.Prompt, _ => prompted());
    }

    public Task Dropped => _dropped.Task;

    /// <param name="cancellation">Also ends every later call.</param>
    public static async Task<PortalConnection> OpenAsync(Enrolment enrolment, Action prompted, CancellationToken cancellation)
    {
        PortalConnection connection = new(enrolment, prompted, cancellation);
        try
        {
            await connection._control.StartAsync(cancellation);
            await connection._bulk.StartAsync(cancellation);
            return connection;
        }
        catch
        {
            await connection.DisposeAsync();
            throw;
        }
    }

    public Task<Welcome> Hello(Hello hello) => _control.InvokeAsync<Welcome>(nameof(Hello), hello, _cancellation);

    public Task<PortalState> Compare(HomeState home) => _control.InvokeAsync<PortalState>(nameof(Compare), home, _cancellation);

    public Task<RecordReceipts> PutRecords(RecordBatch batch) => _control.InvokeAsync<RecordReceipts>(nameof(PutRecords), batch, _cancellation);

    public Task<Receipt> OfferRun(RunOffer offer) => _bulk.InvokeAsync<Receipt>(nameof(OfferRun), offer, _cancellation);

    public Task<Receipt> PutChunk(ChunkUpload chunk) => _bulk.InvokeAsync<Receipt>(nameof(PutChunk), chunk, _cancellation);

    public Task<Receipt> PutDecoder(DecoderTransfer decoder) => _bulk.InvokeAsync<Receipt>(nameof(PutDecoder), decoder, _cancellation);

    public Task<DecoderTransfer?> FetchDecoder(DecoderRequest request) => _bulk.InvokeAsync<DecoderTransfer?>(nameof(FetchDecoder), request, _cancellation);

    public Task<HistoryPage> FetchHistory(HistoryRequest request) => _bulk.InvokeAsync<HistoryPage>(nameof(FetchHistory), request, _cancellation);

    public async ValueTask DisposeAsync() => await Task.WhenAll(_control.DisposeAsync().AsTask(), _bulk.DisposeAsync().AsTask());

    private HubConnection Build(Enrolment enrolment, string path, TimeSpan silence)
    {
        var hub = new HubConnectionBuilder()
            .WithUrl(new Uri(enrolment.Url, path), http =>
            {
                http.AccessTokenProvider = () => Task.FromResult<string?>(enrolment.Token);
                http.Proxy = enrolment.Url.IsLoopback ? new WebProxy() : null;
            })
            .WithServerTimeout(silence)
            .AddMessagePackProtocol()
            .Build();
        hub.Closed += _ => Task.FromResult(_dropped.TrySetResult());
        return hub;
    }
}
