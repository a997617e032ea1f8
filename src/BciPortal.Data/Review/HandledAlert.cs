namespace BciPortal.Data;

/// <summary>An alert or a request for help that someone has dealt with. New evidence has a new key, and so raises it again.</summary>
[PrimaryKey(nameof(ParticipantId), nameof(Key))]
internal sealed class HandledAlert : IOfParticipant
{
    public required Guid ParticipantId { get; init; }

    /// <summary>For a request for help, the id of its record.</summary>
    public required string Key { get; init; }

    public required DateTimeOffset At { get; init; }

    public Guid? PersonId { get; init; }

    public Person? Person { get; init; }
}
