namespace BciPortal.Data;

[Index(nameof(ParticipantId), nameof(CreatedAt))]
public sealed class StoredDecoder
{
    /// <summary>The hash of its content.</summary>
    public required string Id { get; init; }

    /// <summary>Null for a starter, which every team may use.</summary>
    public Guid? ParticipantId { get; init; }

    public required DecoderOrigin Origin { get; init; }

    public required string Recipe { get; init; }

    public required List<string> Classes { get; init; }

    public required DateTimeOffset CreatedAt { get; init; }

    public required string Json { get; init; }
}

public enum DecoderOrigin
{
    Laptop,

    /// <summary>Trained by a job after new runs.</summary>
    Job,

    /// <summary>Trained on the workbench.</summary>
    Expert,

    /// <summary>Learnt from many participants.</summary>
    Starter,
}
