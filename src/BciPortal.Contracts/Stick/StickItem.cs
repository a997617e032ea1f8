namespace BciPortal.Contracts;

/// <summary>One frame of a file on a USB stick. It holds one of the messages that would otherwise go over the hubs.</summary>
internal sealed record StickItem
{
    /// <summary>A parcel begins with these two.</summary>
    public Hello? Hello { get; init; }

    public HomeState? Home { get; init; }

    public RecordBatch? Records { get; init; }

    /// <summary>It travels both ways, each time with its id.</summary>
    public DecoderTransfer? Decoder { get; init; }

    public string? DecoderId { get; init; }

    /// <summary>The chunks of the run follow, if there was room for them.</summary>
    public RunOffer? Offer { get; init; }

    public Guid? RunId { get; init; }

    public ChunkUpload? Chunk { get; init; }

    /// <summary>An answer begins with this.</summary>
    public StickAnswer? Answer { get; init; }

    public StickHistory? History { get; init; }

    /// <summary>The last frame, without which the file was cut short.</summary>
    public bool End { get; init; }
}

/// <param name="Url">Where the laptop finds the portal, should it ever have internet.</param>
internal sealed record StickAnswer(Uri Url, Guid LaptopId, PortalState State, StickReceipts Receipts);

/// <summary>What the portal made of the last parcel.</summary>
internal sealed record StickReceipts(IReadOnlyDictionary<Guid, Receipt> Runs, IReadOnlyList<Guid> Records, IReadOnlyList<string> Decoders);

internal sealed record StickHistory(HistoryRequest Request, HistoryPage Page);
