using System.Collections.Concurrent;
using BciPortal.Contracts;
using BciPortal.Data;
using Microsoft.AspNetCore.SignalR;
using Microsoft.Extensions.Logging;

namespace BciPortal.Server;

/// <summary>Prompts laptops when something of theirs changes, and cuts off one that was revoked.</summary>
internal sealed partial class LaptopConnections : IHubFilter
{
    private readonly ConcurrentDictionary<string, HubCallerContext> _open = new();
    private readonly PortalData _data;
    private readonly IHubContext<ControlHub> _hub;
    private readonly ILogger _log;

    public LaptopConnections(PortalData data, PortalChanges changes, IHubContext<ControlHub> hub, ILogger<LaptopConnections> log)
    {
        (_data, _hub, _log) = (data, hub, log);
        changes.Saved += saved => _ = ReactAsync(saved);
    }

    // Checked on every call, since another node may have done the revoking. For frames, which are many, their guests check.
    public async ValueTask<object?> InvokeMethodAsync(HubInvocationContext invocationContext, Func<HubInvocationContext, ValueTask<object?>> next)
    {
        var caller = invocationContext.Context;
        try
        {
            if (invocationContext.HubMethodName == nameof(ILiveHub.PutFrame)
                || await LaptopAuthentication.FindAsync(_data, LaptopAuthentication.TokenHashOf(caller.User), caller.ConnectionAborted) is not null)
            {
                return await next(invocationContext);
            }
        }
        catch (OperationCanceledException) when (caller.ConnectionAborted.IsCancellationRequested)
        {
            // A home's link dropping in mid-call is routine, and nobody is left to answer.
        }

        caller.Abort();
        return null;
    }

    public Task OnConnectedAsync(HubLifetimeContext context, Func<HubLifetimeContext, Task> next)
    {
        _open[context.Context.ConnectionId] = context.Context;
        return next(context);
    }

    public Task OnDisconnectedAsync(HubLifetimeContext context, Exception? exception, Func<HubLifetimeContext, Exception?, Task> next)
    {
        _open.TryRemove(context.Context.ConnectionId, out _);
        return next(context, exception);
    }

    private async Task ReactAsync(IReadOnlyList<object> saved)
    {
        try
        {
            foreach (var laptop in saved.OfType<Laptop>().Where(laptop => laptop.RevokedAt is not null))
            {
                _open.Values.Where(caller => LaptopAuthentication.IdOf(caller.User) == laptop.Id).ToList().ForEach(caller => caller.Abort());
            }

            if (saved.OfType<Epoch>().Any())
            {
                await _hub.Clients.All.SendAsync(Protocol.Prompt, new Prompt());
            }

            // A connection is in the group of its laptop, and of each participant whom it has compared.
            var groups = saved.SelectMany(entity => entity switch
            {
                Participant participant => [participant.Id, participant.LaptopId],
                PrescriptionRevision { Status: RevisionStatus.Waiting } revision => [revision.ParticipantId],
                StoredRecord { Kind: LiveRecordKinds.PortalChat } message => [message.ParticipantId],
                _ => Array.Empty<Guid?>(),
            });
            foreach (var group in groups.OfType<Guid>().Distinct().ToList())
            {
                await _hub.Clients.Group(group.ToString()).SendAsync(Protocol.Prompt, new Prompt());
            }
        }
        catch (Exception failure)
        {
            PromptFailed(failure);
        }
    }

    [LoggerMessage(LogLevel.Warning, "A laptop was not prompted; it will look by itself within a minute.")]
    private partial void PromptFailed(Exception failure);
}
