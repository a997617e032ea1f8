namespace BciPortal.Data;

/// <summary>One decision of a participant's, as staff recorded it. None is ever changed: the highest number holds.</summary>
[PrimaryKey(nameof(ParticipantId), nameof(Purpose), nameof(Number))]
internal sealed class Consent : IOfParticipant
{
    public required Guid ParticipantId { get; init; }

    public required ConsentPurpose Purpose { get; init; }

    public required int Number { get; init; }

    /// <summary>False when it was refused or withdrawn.</summary>
    public required bool Given { get; init; }

    public required DateOnly DecidedOn { get; init; }

    /// <summary>Whether a legal representative decided for the participant.</summary>
    public bool ByRepresentative { get; init; }

    /// <summary>The name and version of the form, which the centre keeps.</summary>
    public string? Form { get; init; }

    public required DateTimeOffset RecordedAt { get; init; }

    public Guid? RecordedById { get; init; }

    public Person? RecordedBy { get; init; }
}

internal enum ConsentPurpose
{
    /// <summary>Training at home, with runs stored for the care team.</summary>
    TakingPart,

    /// <summary>Runs going into a study's export.</summary>
    Research,

    /// <summary>Starters for other people learning from the runs.</summary>
    Starters,
}
