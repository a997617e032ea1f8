using System.Collections.Concurrent;
using BciPortal.Activities;
using BciPortal.Contracts;
using BciPortal.Decoding;
using BciPortal.Formats;
using BciPortal.Signals;
using Microsoft.AspNetCore.SignalR;

namespace BciPortal.Agent;

/// <summary>
/// The large part of sync, one step at a time. Each step is the most urgent one left, so a pushed decoder or a new
/// score waits for one chunk at most.
/// </summary>
/// <param name="putOff">Told of each thing that failed; it is tried again later, and blocks nothing meanwhile.</param>
internal sealed class BulkSync(HomeStore store, IBulkHub portal, TimeProvider time, Action<string, Exception> putOff)
{
    private static readonly TimeSpan RetryAfter = TimeSpan.FromMinutes(1);

    private readonly ConcurrentDictionary<string, Reason> _unusable = new();
    private readonly Dictionary<string, (long At, int Count)> _failures = [];
    private readonly Dictionary<Guid, Upload> _uploads = [];

    /// <summary>What the portal last said. Nothing moves for a participant whom it did not name.</summary>
    public PortalState? State { get; set; }

    /// <summary>Pushed decoders that this version cannot read, by id.</summary>
    public IReadOnlyDictionary<string, Reason> UnusableDecoders => _unusable;

    /// <returns>False if nothing was left to do.</returns>
    public async Task<bool> StepAsync(CancellationToken cancellation)
    {
        if (Steps(cancellation).FirstOrDefault(step => !IsPutOff(step.Key)) is not { } step)
        {
            return false;
        }

        try
        {
            await step.Run();
        }
        catch (Exception failure) when (failure is HubException || StoreFolder.IsDamage(failure))
        {
            _failures[step.Key] = (time.GetTimestamp(), _failures.GetValueOrDefault(step.Key).Count + 1);
            putOff(step.Key, failure);
        }

        return true;
    }

    // The wait doubles up to an hour, since each try at a run reads all of it.
    private bool IsPutOff(string key) =>
        _failures.TryGetValue(key, out var failures) && time.GetElapsedTime(failures.At) < RetryAfter * Math.Pow(2, Math.Min(failures.Count - 1, 6));

    private IEnumerable<Step> Steps(CancellationToken cancellation)
    {
        var present = store.Shelves.Join(State?.Participants ?? [], shelf => shelf.Participant.Id, told => told.Id, (shelf, told) => (Shelf: shelf, Told: told)).ToList();
        foreach (var (shelf, told) in present)
        {
            if (told.Revision?.DecoderId is { } id && !_unusable.ContainsKey(id) && shelf.Decoders.Find(id) is null)
            {
                yield return new(SentLedger.Decoder(id), () => FetchDecoderAsync(shelf, id));
            }
        }

        foreach (var (shelf, told) in present.Where(one => one.Told.ServedHere && one.Told.HistoryVersion != one.Shelf.Runs.History.Version))
        {
            yield return new($"history/{told.Id}", () => FetchHistoryAsync(shelf, told.HistoryVersion));
        }

        foreach (var (shelf, id) in present.SelectMany(one => one.Shelf.UnsentDecoders.Select(id => (one.Shelf, id))))
        {
            yield return new(SentLedger.Decoder(id), () => SendDecoderAsync(shelf, id));
        }

        // Every summary goes before any run's samples.
        var runs = present.SelectMany(one => one.Shelf.Runs.Unsent.Select(run => (one.Shelf, Run: run)))
            .OrderBy(one => one.Shelf.Sent.Has(SentLedger.Summary(one.Run.Summary.RunId))).ThenBy(one => one.Run.Summary.StartedAt);
        foreach (var (shelf, run) in runs)
        {
            yield return new(SentLedger.Run(run.Summary.RunId), () => AdvanceAsync(shelf, run, cancellation));
        }
    }

    private async Task FetchDecoderAsync(Shelf shelf, string id)
    {
        var transfer = await portal.FetchDecoder(new(shelf.Participant.Id, id)) ?? throw new RefusedInputException($"The portal does not have decoder {id}.");
        try
        {
            var decoder = Decoder.FromJson(transfer.Json, $"Decoder {id}");
            shelf.Decoders.Adopt(decoder.Id == id ? decoder : throw new RefusedInputException($"Decoder {id} does not match its hash."));
        }
        catch (RefusedInputException refusal)
        {
            _unusable[id] = refusal.Reason ?? new("decoder-damaged");
        }
    }

    // The version is written last, so a fetch that was cut short is made again.
    private async Task FetchHistoryAsync(Shelf shelf, Guid version)
    {
        List<HistoryPage> pages = [];
        do
        {
            pages.Add(await portal.FetchHistory(new(shelf.Participant.Id, pages.Count)));
        }
        while (pages[^1].More);

        foreach (var id in pages.SelectMany(page => page.Decoders).Where(id => shelf.Decoders.Find(id) is null))
        {
            await FetchDecoderAsync(shelf, id);
        }

        foreach (var runId in pages.SelectMany(page => page.ErasedRuns))
        {
            shelf.Runs.Erase(runId);
        }

        shelf.Records.Adopt(pages.SelectMany(page => page.Records));
        shelf.Runs.Adopt(new(version, [.. pages.SelectMany(page => page.Runs).Select(StoredJson.Read<RunSummary>)], [.. pages.SelectMany(page => page.Discounted)]));
    }

    private async Task SendDecoderAsync(Shelf shelf, string id)
    {
        // A decoder whose file is damaged is lost, and can be trained again from its runs; waiting would not bring it back.
        if (shelf.Decoders.Find(id) is { } decoder)
        {
            Accepted(await portal.PutDecoder(new(shelf.Participant.Id, decoder.ToJson())));
        }

        shelf.Sent.Add(SentLedger.Decoder(id));
    }

    /// <summary>Sends a run's next chunk, or else offers it: to learn what is missing, or to have it confirmed.</summary>
    private async Task AdvanceAsync(Shelf shelf, HomeRun run, CancellationToken cancellation)
    {
        var runId = run.Summary.RunId;
        // Taken out until the step succeeds, so that after a failure the files are hashed afresh.
        var upload = _uploads.Remove(runId, out var begun) ? begun : new(OfferOf(run), []);
        if (upload.Missing.TryDequeue(out var place))
        {
            Accepted(await portal.PutChunk(ChunkUpload.Pack(runId, place.Hash, await place.ReadAsync(run.Folder!, cancellation))));
            _uploads[runId] = upload with { ChunksSent = true };
            return;
        }

        var receipt = Accepted(await portal.OfferRun(upload.Offer));
        if (receipt.Outcome is Receipts.Wanted)
        {
            Queue<ChunkPlace> missing = new(upload.Offer.Manifest?.Places().IntersectBy(receipt.Missing ?? [], place => place.Hash) ?? []);
            _uploads[runId] = missing.Count > 0 && !upload.ChunksSent
                ? new(upload.Offer, missing)
                : throw new RefusedInputException("The portal still wants chunks that it was sent.");
            shelf.Sent.Add(SentLedger.Summary(runId));
        }
        else
        {
            shelf.Sent.Add(SentLedger.Run(runId));
        }
    }

    private static RunOffer OfferOf(HomeRun run)
    {
        var folder = RunFolder.Open(run.Folder!);
        var summary = StoredJson.Write(run.Summary);
        // An activity's settings can hold what a private run is meant to keep at home, such as a text to go on with.
        return folder.Header.Sharing is Sharing.Full
            ? new(StoredJson.Write(folder.Header), summary, RunManifest.Of(folder.Path, folder.FileNames))
            : new(StoredJson.Write(folder.Header with { Settings = StoredJson.ToElement(new { }) }), summary, null);
    }

    // An outcome that this version does not know confirms nothing.
    private static Receipt Accepted(Receipt receipt) => receipt.Outcome is Receipts.Stored or Receipts.Wanted or Receipts.SetAside or Receipts.Erased
        ? receipt
        : throw new RefusedInputException(receipt.Cause ?? $"The portal answered '{receipt.Outcome}'.");

    private sealed record Step(string Key, Func<Task> Run);

    private sealed record Upload(RunOffer Offer, Queue<ChunkPlace> Missing, bool ChunksSent = false);
}
