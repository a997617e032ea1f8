using System.Collections.Concurrent;
using Microsoft.AspNetCore.Components.Server.Circuits;

namespace BciPortal.Server;

/// <summary>Who has a page of this node open, so that a home that asks for help can be told who is there.</summary>
internal sealed class Presence
{
    private readonly ConcurrentDictionary<string, Guid> _pages = new();

    public List<Guid> People => [.. _pages.Values.Distinct()];

    internal sealed class Page(Presence presence, Viewer viewer) : CircuitHandler
    {
        public override async Task OnConnectionUpAsync(Circuit circuit, CancellationToken cancellationToken)
        {
            if ((await viewer.PrincipalAsync()).PersonId() is { } id)
            {
                presence._pages[circuit.Id] = id;
            }
        }

        public override Task OnConnectionDownAsync(Circuit circuit, CancellationToken cancellationToken)
        {
            presence._pages.TryRemove(circuit.Id, out _);
            return Task.CompletedTask;
        }
    }
}
