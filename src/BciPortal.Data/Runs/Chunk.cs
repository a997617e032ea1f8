namespace BciPortal.Data;

/// <summary>A piece of a run's file that a manifest promised.</summary>
[PrimaryKey(nameof(RunId), nameof(Hash))]
internal sealed class Chunk
{
    public required Guid RunId { get; init; }

    public Run Run { get; init; } = null!;

    public required string Hash { get; init; }

    public required int Length { get; init; }

    /// <summary>Whether its blob is verified and durable.</summary>
    public bool Received { get; set; }
}
