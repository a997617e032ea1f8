using System.Text.Json;
using BciPortal.Activities;
using BciPortal.Contracts;
using BciPortal.Decoding;
using BciPortal.Signals;

namespace BciPortal.Agent;

/// <summary>The small and urgent part of sync: who trains here, their prescriptions, and records.</summary>
internal sealed class ControlSync(HomeStore store, IControlHub portal, BulkSync bulk)
{
    private const string EpochSettings = "epoch";

    private HomeCap? _announced;
    private bool _greeted;

    /// <summary>What the portal last said.</summary>
    public PortalState? State { get; private set; }

    public async Task RunAsync()
    {
        var cap = store.Cap;
        if (!_greeted || cap?.SameAs(_announced) == false)
        {
            await portal.Hello(new(Protocol.Version, Protocol.SoftwareVersion, Trainer.Recipes, ActivityKinds.All, cap?.Channels ?? [], cap?.SampleRateHz));
            (_greeted, _announced) = (true, cap);
        }

        var state = await portal.Compare(new([.. store.Shelves.Select(Describe)], store.Erased));
        AdoptEpoch(state.Epoch);
        foreach (var erasure in state.Erased)
        {
            store.Erase(erasure);
        }

        // A portal that was restored may speak of someone whom this laptop knows to be erased.
        state = state with { Participants = [.. state.Participants.ExceptBy(store.Erased.Select(erasure => erasure.ParticipantId), told => told.Id)] };
        foreach (var told in state.Participants)
        {
            var shelf = store.Adopt(told);
            if (told.Revision is { } revision)
            {
                Adopt(shelf, revision);
            }

            if (told.Messages is [_, ..] messages)
            {
                shelf.Records.Adopt(messages);
            }
        }

        bulk.State = State = state;
        await SendRecordsAsync(state.Participants.Select(told => store[told.Id]));
    }

    private static ParticipantAtHome Describe(Shelf shelf)
    {
        var (fetched, applied, refusal) = shelf.Prescription.Report;
        return new(shelf.Participant.Id, shelf.Participant.Code, fetched, applied, refusal is null ? null : StoredJson.Write(refusal), HomeChat.Heard(shelf));
    }

    private void AdoptEpoch(Guid epoch)
    {
        if (State is not null && State.Epoch != epoch)
        {
            // A confirmation from before could still be on its way, so the ledgers are cleared on a fresh connection.
            throw new IOException("The portal was restored.");
        }

        if (State is null && store.ReadSettings<KnownEpoch>(EpochSettings)?.Value != epoch)
        {
            foreach (var shelf in store.Shelves)
            {
                shelf.Sent.Clear();
            }

            store.WriteSettings(EpochSettings, new KnownEpoch(epoch));
        }
    }

    // While its decoder is missing the revision is not kept, so the portal names it again once the decoder has come.
    private void Adopt(Shelf shelf, Revision revision)
    {
        try
        {
            if (PrescriptionShelf.BodyOf(revision).DecoderId is not { } id || shelf.Decoders.Find(id) is not null)
            {
                shelf.Prescription.Adopt(revision);
            }
            else if (bulk.UnusableDecoders.TryGetValue(id, out var reason))
            {
                shelf.Prescription.Adopt(revision, reason);
            }
        }
        catch (JsonException)
        {
            shelf.Prescription.Adopt(revision, new("prescription-unreadable"));
        }
    }

    // A photo takes seconds on a slow link, so it goes last and alone.
    private static int Rank(HomeRecord record) => record.Kind switch { RecordKinds.Help => 0, LiveRecordKinds.Photo => 2, _ => 1 };

    private async Task SendRecordsAsync(IEnumerable<Shelf> shelves)
    {
        Queue<HomeRecord> unsent = new(shelves.SelectMany(shelf => shelf.UnsentRecords).OrderBy(Rank).ThenBy(record => record.At));
        while (unsent.Count > 0)
        {
            List<HomeRecord> batch = [];
            do
            {
                batch.Add(unsent.Dequeue());
            }
            while (batch.Count < Protocol.PageSize && batch.Sum(record => record.Json.Length) < Protocol.MaxRecordLength
                && unsent.TryPeek(out var next) && next.Kind != LiveRecordKinds.Photo);

            var receipts = await portal.PutRecords(new(batch));
            foreach (var own in batch.IntersectBy(receipts.Stored, record => record.Id).GroupBy(record => record.ParticipantId))
            {
                store[own.Key].Sent.Add(own.Select(record => SentLedger.Record(record.Id)));
            }
        }
    }

    private sealed record KnownEpoch(Guid Value);
}
