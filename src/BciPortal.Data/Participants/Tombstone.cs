namespace BciPortal.Data;

/// <summary>All that remains of an erased participant, so that no laptop sends them again.</summary>
internal sealed class Tombstone
{
    /// <summary>The id of the participant, or of a run that had been moved to them.</summary>
    public required Guid Id { get; init; }

    /// <summary>For a run: the participant under whom a laptop still files it.</summary>
    public Guid? MovedFromId { get; init; }

    public Guid ErasureKey { get; init; }

    public required DateTimeOffset ErasedAt { get; init; }
}
