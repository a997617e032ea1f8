namespace BciPortal.Data;

/// <summary>One version of what a participant should use. The highest number is the one that the laptop fetches.</summary>
// Two experts who start from the same parent collide here, and the second is told.
[Index(nameof(ParticipantId), nameof(Number), IsUnique = true)]
public sealed class PrescriptionRevision : IOfParticipant
{
    public Guid Id { get; init; } = Guid.CreateVersion7();

    public required Guid ParticipantId { get; init; }

    public Guid? ParentId { get; init; }

    public required int Number { get; init; }

    public required string BodyJson { get; init; }

    public string? DecoderId { get; init; }

    /// <summary>Null when the portal itself wrote it.</summary>
    public Guid? AuthorId { get; init; }

    public Person? Author { get; init; }

    /// <summary>Why it was pushed, for colleagues.</summary>
    public string? Note { get; init; }

    public required DateTimeOffset CreatedAt { get; init; }

    public RevisionStatus Status { get; set; }

    public DateTimeOffset? StatusAt { get; set; }

    /// <summary>The laptop's <c>Reason</c> for refusing it.</summary>
    public string? RefusalJson { get; set; }
}

public enum RevisionStatus
{
    Waiting,
    Applied,
    Refused,
}
