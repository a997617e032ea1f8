using System.Collections.Concurrent;
using BciPortal.Contracts;
using BciPortal.Data;
using Microsoft.AspNetCore.SignalR;

namespace BciPortal.Server;

/// <summary>Cuts off a laptop that was revoked.</summary>
internal sealed class LaptopConnections : IHubFilter
{
    private readonly ConcurrentDictionary<string, HubCallerContext> _open = new();
    private readonly PortalData _data;

    public LaptopConnections(PortalData data, PortalChanges changes)
    {
        _data = data;
        changes.Saved += CutOffRevoked;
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

    private void CutOffRevoked(IReadOnlyList<object> saved)
    {
        foreach (var laptop in saved.OfType<Laptop>().Where(laptop => laptop.RevokedAt is not null))
        {
            _open.Values.Where(caller => LaptopAuthentication.IdOf(caller.User) == laptop.Id).ToList().ForEach(caller => caller.Abort());
        }
    }
}
