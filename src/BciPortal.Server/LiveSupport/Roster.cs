using System.Collections.Concurrent;
using BciPortal.Contracts;
using BciPortal.Signals;
using Microsoft.AspNetCore.Components.Server.Circuits;

namespace BciPortal.Server;

/// <summary>
/// Who has the portal open, and which homes are in a session, on any node. Every entry is repeated and runs out, so a
/// node that starts learns them all and one that dies leaves none behind.
/// </summary>
internal sealed class Roster : IDisposable
{
    private static readonly TimeSpan Life = LiveProtocol.AnnouncePeriod * 3;

    // Presence is in real time, whichever clock the portal's data follow.
    private readonly TimeProvider _time = TimeProvider.System;
    private readonly ConcurrentDictionary<string, (Entry Entry, long At)> _entries = new();
    private readonly ConcurrentDictionary<string, Entry> _ownPages = new();
    private readonly ILiveRelay _relay;
    private readonly IDisposable _listening;
    private readonly ITimer _clock;

    public Roster(ILiveRelay relay)
    {
        _relay = relay;
        _listening = relay.Subscribe(LiveTopics.Roster, json => Hear(StoredJson.Read<Entry>(json)));
        _clock = _time.CreateTimer(_ => Sweep(), null, LiveProtocol.AnnouncePeriod, LiveProtocol.AnnouncePeriod);
    }

    public event Action? HomesChanged;

    public List<Guid> People => [.. _entries.Values.Select(known => known.Entry.PersonId).OfType<Guid>().Distinct()];

    /// <summary>As the laptops say. Believe one only for a participant whom it serves.</summary>
    public List<LiveHome> Homes => [.. _entries.Values.Select(known => known.Entry.Home).OfType<LiveHome>()];

    /// <param name="home">Null once the session or the connection has ended.</param>
    public void NoteHome(string connectionId, LiveHome? home) => Tell(new(connectionId, null, home));

    public void Dispose()
    {
        _clock.Dispose();
        _listening.Dispose();
    }

    private void Tell(Entry entry) => _relay.Publish(LiveTopics.Roster, StoredJson.Write(entry));

    private void Hear(Entry entry)
    {
        _entries.TryGetValue(entry.Key, out var before);
        if (entry is { PersonId: null, Home: null })
        {
            _entries.TryRemove(entry.Key, out _);
        }
        else
        {
            _entries[entry.Key] = (entry, _time.GetTimestamp());
        }

        if (entry.Home != before.Entry?.Home)
        {
            HomesChanged?.Invoke();
        }
    }

    private void Sweep()
    {
        foreach (var page in _ownPages.Values)
        {
            Tell(page);
        }

        foreach (var (entry, _) in _entries.Values.Where(known => _time.GetElapsedTime(known.At) > Life))
        {
            Hear(new(entry.Key, null, null));
        }
    }

    internal sealed class Page(Roster roster, Viewer viewer) : CircuitHandler
    {
        public override async Task OnConnectionUpAsync(Circuit circuit, CancellationToken cancellationToken)
        {
            if ((await viewer.PrincipalAsync()).PersonId() is { } id)
            {
                roster.Tell(roster._ownPages[circuit.Id] = new(circuit.Id, id, null));
            }
        }

        public override Task OnConnectionDownAsync(Circuit circuit, CancellationToken cancellationToken)
        {
            roster._ownPages.TryRemove(circuit.Id, out _);
            roster.Tell(new(circuit.Id, null, null));
            return Task.CompletedTask;
        }
    }

    private sealed record Entry(string Key, Guid? PersonId, LiveHome? Home);
}

internal sealed record LiveHome(Guid LaptopId, Guid ParticipantId, string Screen);
