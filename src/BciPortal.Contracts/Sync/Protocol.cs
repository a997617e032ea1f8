namespace BciPortal.Contracts;

/// <summary>
/// Where a laptop and a portal meet. Each hub method takes one public record and kinds are strings, so either side
/// can gain a field or a kind without breaking the other.
/// </summary>
internal static class Protocol
{
    public const int Version = 1;

    public const string EnrolPath = "enrol";

    /// <summary>Small and urgent messages; see <see cref="IControlHub"/>.</summary>
    public const string ControlPath = "hubs/control";

    /// <summary>Everything large; see <see cref="IBulkHub"/>.</summary>
    public const string BulkPath = "hubs/bulk";

    /// <summary>A call from portal to laptop. It takes a <see cref="Contracts.Prompt"/>.</summary>
    public const string Prompt = "Prompt";

    /// <summary>Room for the largest decoder, and for the manifest of a day at 64 channels and 2048 Hz.</summary>
    public const int MaxBulkBytes = 24 << 20;

    public const int MaxControlBytes = 2 << 20;

    public const int MaxRecordLength = 256 << 10;

    public const int MaxParticipants = 1000;

    /// <summary>How many runs or records travel in one message.</summary>
    public const int PageSize = 100;

    /// <summary>How long a connection may be silent before it counts as dead.</summary>
    public static TimeSpan ControlSilence => TimeSpan.FromSeconds(45);

    /// <summary>Far longer, since no ping can pass a large message on a slow link.</summary>
    public static TimeSpan BulkSilence => TimeSpan.FromMinutes(15);

    public static string SoftwareVersion { get; } = typeof(Protocol).Assembly.GetName().Version!.ToString(3);
}

internal interface IControlHub
{
    Task<Welcome> Hello(Hello hello);

    Task<PortalState> Compare(HomeState home);

    Task<RecordReceipts> PutRecords(RecordBatch batch);
}

internal interface IBulkHub
{
    /// <summary>Names the chunks that the portal lacks. Once there are none, the same call confirms the run.</summary>
    Task<Receipt> OfferRun(RunOffer offer);

    Task<Receipt> PutChunk(ChunkUpload chunk);

    Task<Receipt> PutDecoder(DecoderTransfer decoder);

    Task<DecoderTransfer?> FetchDecoder(DecoderRequest request);

    Task<HistoryPage> FetchHistory(HistoryRequest request);
}

/// <summary>The portal's answer to something that it was sent.</summary>
/// <param name="Outcome">One of <see cref="Receipts"/>.</param>
/// <param name="Missing">The hashes of the chunks that are wanted.</param>
/// <param name="Cause">Why it was refused, for a log.</param>
/// <param name="StoredDays">For how many whole days, by its own clock, the portal has had all of a run's files.</param>
public sealed record Receipt(string Outcome, IReadOnlyList<string>? Missing = null, string? Cause = null, int? StoredDays = null);

internal static class Receipts
{
    /// <summary>Verified and durable.</summary>
    public const string Stored = "stored";

    /// <summary>The run's summary is stored, and some of its chunks are missing.</summary>
    public const string Wanted = "wanted";

    /// <summary>Durable, but beside another run with the same id.</summary>
    public const string SetAside = "set-aside";

    public const string Erased = "erased";

    /// <summary>Not stored. The laptop keeps it and offers it again later.</summary>
    public const string Refused = "refused";

    public static Receipt Refusal(string cause) => new(Refused, Cause: cause);
}
