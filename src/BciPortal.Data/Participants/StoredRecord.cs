namespace BciPortal.Data;

/// <summary>An immutable fact from home, such as a rating, a note or a request for help.</summary>
[Index(nameof(ParticipantId), nameof(Kind), nameof(At))]
[Index(nameof(Kind), nameof(At))]
public sealed class StoredRecord : IOfParticipant
{
    public required Guid Id { get; init; }

    public required Guid ParticipantId { get; init; }

    public Guid? SessionId { get; init; }

    public required string Kind { get; init; }

    /// <summary>By the laptop's clock.</summary>
    public required DateTimeOffset At { get; init; }

    public required string Json { get; init; }

    public required DateTimeOffset ReceivedAt { get; init; }
}
