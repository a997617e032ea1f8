namespace BciPortal.Data;

/// <summary>A note for colleagues. It never goes to the home.</summary>
[Index(nameof(ParticipantId), nameof(At))]
internal sealed class TeamNote : IOfParticipant
{
    public Guid Id { get; init; } = Guid.CreateVersion7();

    public required Guid ParticipantId { get; init; }

    public required DateTimeOffset At { get; init; }

    public Guid? AuthorId { get; init; }

    public Person? Author { get; init; }

    public required string Text { get; init; }
}
