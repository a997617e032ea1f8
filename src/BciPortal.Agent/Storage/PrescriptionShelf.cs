using BciPortal.Activities;
using BciPortal.Contracts;
using BciPortal.Signals;

namespace BciPortal.Agent;

/// <summary>The revision in force, and the newest one fetched. Sync writes the second; the session applies it between runs.</summary>
internal sealed class PrescriptionShelf(StoreFolder folder, Action changed)
{
    private const string File = "prescription";

    private readonly Lock _gate = new();

    // A revision that the last version could not read is fetched again, since this one may.
    private State _state = folder.Read<State>(File) switch
    {
        null => new(null, null, null, false),
        { Unreadable: true } stored => new(stored.Applied, stored.Applied, null, false),
        var stored => stored,
    };

    public Revision? Applied => _state.Applied;

    public Revision? Fetched => _state.Fetched;

    /// <summary>Why the fetched revision is not applied, if it was refused.</summary>
    public Reason? Refusal => _state.Refusal;

    /// <summary>The three at one moment, so that a refusal is never told of the wrong revision.</summary>
    public (Guid? FetchedId, Guid? AppliedId, Reason? Refusal) Report => _state is var state ? (state.Fetched?.Id, state.Applied?.Id, state.Refusal) : default;

    /// <summary>The prescription in force: the defaults until a revision is applied.</summary>
    public Prescription InForce => Applied is { } revision ? BodyOf(revision) : new();

    /// <summary>
    /// A revision to apply or refuse. Its body is readable and its decoder is on the shelf. A refused one stays here,
    /// since it may suit the next amplifier.
    /// </summary>
    public Revision? Waiting => _state is { Unreadable: false } state && state.Fetched?.Id != state.Applied?.Id ? state.Fetched : null;

    public static Prescription BodyOf(Revision revision) => StoredJson.Read<Prescription>(revision.BodyJson);

    public void MarkApplied(Revision revision) =>
        Change(state => state with { Applied = revision, Refusal = state.Fetched?.Id == revision.Id ? null : state.Refusal });

    public void MarkRefused(Revision revision, Reason reason) => Change(state =>
        state.Fetched?.Id == revision.Id && StoredJson.Write(state.Refusal) != StoredJson.Write(reason) ? state with { Refusal = reason } : state);

    /// <param name="unreadable">Why this version cannot use it at all; null if it can.</param>
    public void Adopt(Revision revision, Reason? unreadable = null) => Change(state => new(state.Applied, revision, unreadable, unreadable is not null));

    private void Change(Func<State, State> change)
    {
        lock (_gate)
        {
            var state = change(_state);
            if (state == _state)
            {
                return;
            }

            folder.Write(File, state);
            _state = state;
        }

        changed();
    }

    private sealed record State(Revision? Applied, Revision? Fetched, Reason? Refusal, bool Unreadable);
}
