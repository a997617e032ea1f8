using BciPortal.Data;

namespace BciPortal.Server;

/// <summary>Tells this node's pages and queues what it has just saved. Listeners must be quick and must not throw.</summary>
internal sealed class PortalChanges
{
    /// <summary>Something of this participant's changed.</summary>
    public event Action<Guid>? Changed;

    /// <summary>These entities were added, changed or removed.</summary>
    public event Action<IReadOnlyList<object>>? Saved;

    public void Publish(IReadOnlyList<object> entities)
    {
        Saved?.Invoke(entities);
        foreach (var participantId in entities.Select(PortalDb.OwnerOf).OfType<Guid>().Distinct())
        {
            Changed?.Invoke(participantId);
        }
    }
}
