namespace BciPortal.Data;

/// <summary>Who did what. The database itself refuses to change or delete an entry.</summary>
[Index(nameof(ParticipantId))]
[Index(nameof(PersonId), nameof(At))]
internal sealed class AuditEntry
{
    public long Id { get; init; }

    public required DateTimeOffset At { get; init; }

    /// <summary>Null when a laptop or the portal itself acted.</summary>
    public Guid? PersonId { get; init; }

    public Person? Person { get; init; }

    /// <summary>A code whose words are the text <c>audit.ACTION</c>.</summary>
    public required string Action { get; init; }

    public Guid? ParticipantId { get; init; }

    /// <summary>Ids and codes, never a participant's own words: entries outlive erasure.</summary>
    public string? Detail { get; init; }
}
