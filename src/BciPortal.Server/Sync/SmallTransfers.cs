using System.Text.Json;
using BciPortal.Contracts;
using BciPortal.Data;
using BciPortal.Decoding;
using BciPortal.Signals;
using Microsoft.AspNetCore.SignalR;
using Microsoft.EntityFrameworkCore;

namespace BciPortal.Server;

/// <summary>
/// Records, decoders and a course's history. A laptop may send for anyone whom it ever served, and fetch only for those
/// whom it serves now.
/// </summary>
internal sealed class SmallTransfers(PortalData data, LiveOptions live)
{
    private const int MaxKindLength = 40;

    public async Task<RecordReceipts> PutRecordsAsync(Guid laptopId, RecordBatch batch, CancellationToken cancellation)
    {
        await using var db = data.OpenForSystem();
        var served = await ServedBy(db, laptopId).ToDictionaryAsync(participant => participant.Id, cancellation);
        var records = batch.Records.Take(Protocol.PageSize).Where(record => IsSound(record) && served.ContainsKey(record.ParticipantId)).DistinctBy(record => record.Id).ToList();
        var ids = records.ConvertAll(record => record.Id);
        var known = await db.Records.Where(record => ids.Contains(record.Id)).AsNoTracking().ToDictionaryAsync(record => record.Id, cancellation);
        foreach (var own in records.Where(record => !known.ContainsKey(record.Id)).GroupBy(record => served[record.ParticipantId]))
        {
            var arrived = own.Select(record => new StoredRecord
            {
                Id = record.Id,
                ParticipantId = record.ParticipantId,
                SessionId = record.SessionId,
                Kind = record.Kind,
                At = record.At,
                Json = record.Json,
                ReceivedAt = db.Now,
            }).ToList();
            db.Records.AddRange(arrived);
            await LiveArrivals.NoteAsync(db, live, own.Key, arrived, cancellation);
            NoteArrival(db, own.Key, laptopId);
        }

        // A record never changes, so another one under a known id is not confirmed.
        var same = records.Where(record => !known.TryGetValue(record.Id, out var stored) || (stored.ParticipantId, stored.Json) == (record.ParticipantId, record.Json));
        return new(await db.TrySaveAsync(cancellation) ? [.. same.Select(record => record.Id)] : []);
    }

    public async Task<Receipt> PutDecoderAsync(Guid laptopId, DecoderTransfer transfer, CancellationToken cancellation)
    {
        await using var db = data.OpenForSystem();
        if (await ServedBy(db, laptopId).SingleOrDefaultAsync(participant => participant.Id == transfer.ParticipantId, cancellation) is not { } participant)
        {
            return Receipts.Refusal("The decoder's participant is not one of this laptop's.");
        }

        Decoder decoder;
        try
        {
            decoder = Decoder.FromJson(transfer.Json ?? "", "The laptop's decoder");
        }
        catch (RefusedInputException refusal)
        {
            return Receipts.Refusal(refusal.Message);
        }

        if (!await db.Decoders.AnyAsync(stored => stored.Id == decoder.Id, cancellation))
        {
            db.AddDecoder(decoder, DecoderOrigin.Laptop, participant.Id);
            NoteArrival(db, participant, laptopId);
        }

        return await db.TrySaveAsync(cancellation) ? new(Receipts.Stored) : Receipts.Refusal("The decoder is being stored by another connection.");
    }

    public async Task<DecoderTransfer?> FetchDecoderAsync(Guid laptopId, DecoderRequest request, CancellationToken cancellation)
    {
        await using var db = data.OpenForSystem();
        return await db.Decoders
            .Where(decoder => decoder.Id == request.DecoderId && (decoder.ParticipantId == null || decoder.ParticipantId == request.ParticipantId))
            .Where(_ => db.Participants.Any(participant => participant.Id == request.ParticipantId && participant.LaptopId == laptopId))
            .Select(decoder => new DecoderTransfer(request.ParticipantId, decoder.Json))
            .SingleOrDefaultAsync(cancellation);
    }

    // A change between two pages gives a new history version, and the laptop then fetches all of them again.
    public async Task<HistoryPage> FetchHistoryAsync(Guid laptopId, HistoryRequest request, CancellationToken cancellation)
    {
        await using var db = data.OpenForSystem();
        var id = request.ParticipantId;
        if (request.Page is < 0 or > 1_000_000 || !await db.Participants.AnyAsync(participant => participant.Id == id && participant.LaptopId == laptopId, cancellation))
        {
            throw new HubException("This laptop does not serve that participant.");
        }

        var skipped = request.Page * Protocol.PageSize;
        var runs = await db.Runs.Where(run => run.ParticipantId == id && !run.Excluded).OrderBy(run => run.StartedAt).ThenBy(run => run.Id)
            .Skip(skipped).Take(Protocol.PageSize).Select(run => run.SummaryJson).ToListAsync(cancellation);
        var records = await db.Records.Where(record => record.ParticipantId == id && record.Kind != LiveRecordKinds.Photo).OrderBy(record => record.At).ThenBy(record => record.Id)
            .Skip(skipped).Take(Protocol.PageSize)
            .Select(record => new HomeRecord(record.Id, id, record.SessionId, record.Kind, record.At, record.Json)).ToListAsync(cancellation);
        var more = runs.Count == Protocol.PageSize || records.Count == Protocol.PageSize;
        return request.Page > 0 ? new(runs, records, [], [], [], more) : new(
            runs,
            records,
            await db.Runs.Where(run => (run.ParticipantId == id && run.Excluded) || run.MovedFromId == id).Select(run => run.Id).ToListAsync(cancellation),
            await db.Tombstones.Where(stone => stone.MovedFromId == id).Select(stone => stone.Id).ToListAsync(cancellation),
            await db.Decoders.Where(decoder => decoder.ParticipantId == id && decoder.Origin == DecoderOrigin.Laptop).Select(decoder => decoder.Id).ToListAsync(cancellation),
            more);
    }

    private static IQueryable<Participant> ServedBy(PortalDb db, Guid laptopId) =>
        db.Participants.Where(participant => db.Assignments.Any(served => served.LaptopId == laptopId && served.ParticipantId == participant.Id));

    private static void NoteArrival(PortalDb db, Participant participant, Guid laptopId)
    {
        if (participant.LaptopId != laptopId)
        {
            participant.HistoryVersion = Guid.NewGuid();
        }

        db.AddWork(WorkKinds.ParticipantChanged, participant.Id.ToString(), participant.Id);
    }

    // A kind that this version does not know is kept all the same.
    private static bool IsSound(HomeRecord record)
    {
        try
        {
            return record is { Kind: not LiveRecordKinds.PortalChat, Kind.Length: > 0 and <= MaxKindLength, Json.Length: <= Protocol.MaxRecordLength }
                && record.Kind.All(letter => char.IsAsciiLetterOrDigit(letter) || letter == '-')
                && JsonElement.Parse(record.Json).ValueKind is JsonValueKind.Object;
        }
        catch (JsonException)
        {
            return false;
        }
    }
}
