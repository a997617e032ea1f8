namespace BciPortal.Data;

/// <summary>One participant's week, from Monday to Sunday in UTC.</summary>
[PrimaryKey(nameof(Monday), nameof(ParticipantId))]
internal sealed class WeeklySummary : IOfParticipant
{
    public required DateOnly Monday { get; init; }

    public required Guid ParticipantId { get; init; }

    public Participant Participant { get; init; } = null!;

    public string Json { get; set; } = "";
}
