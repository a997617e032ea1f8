namespace BciPortal.Data;

/// <summary>A run that came again with other content. It is kept beside the first, and used nowhere.</summary>
[PrimaryKey(nameof(RunId), nameof(Fingerprint))]
internal sealed class SetAsideRun : IOfParticipant
{
    public required Guid RunId { get; init; }

    public Run Run { get; init; } = null!;

    public required string Fingerprint { get; init; }

    public required Guid ParticipantId { get; set; }

    public Guid? LaptopId { get; init; }

    public required string ManifestJson { get; init; }

    public required DateTimeOffset ReceivedAt { get; init; }

    public bool Complete { get; set; }
}
