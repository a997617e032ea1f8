namespace BciPortal.Data;

/// <summary>One visit: cap on, some runs, cap off.</summary>
[Index(nameof(ParticipantId), nameof(StartedAt))]
public sealed class Session : IOfParticipant
{
    public required Guid Id { get; init; }

    public required Guid ParticipantId { get; init; }

    /// <summary>When its first run started.</summary>
    public required DateTimeOffset StartedAt { get; set; }
}
