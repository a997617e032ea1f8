namespace BciPortal.Data;

/// <summary>The person who uses the BCI. The portal never learns their name.</summary>
public sealed class Participant
{
    public Guid Id { get; init; } = Guid.CreateVersion7();

    /// <summary>Only a label: two homes can both make a <c>P01</c>.</summary>
    public required string Code { get; set; }

    public required Guid TeamId { get; set; }

    public CareTeam Team { get; init; } = null!;

    /// <summary>The one laptop that gets this participant's prescriptions.</summary>
    public Guid? LaptopId { get; set; }

    public Laptop? Laptop { get; init; }

    public Guid? StudyId { get; set; }

    public Study? Study { get; init; }

    public Guid? SiteId { get; set; }

    public Site? Site { get; init; }

    public ParticipantStatus Status { get; set; }

    /// <summary>The schedule outside a study.</summary>
    public int SessionsPerWeek { get; set; } = 2;

    /// <summary>Changes when the course holds something that the active laptop did not record itself.</summary>
    public Guid HistoryVersion { get; set; } = Guid.NewGuid();

    /// <summary>A secret until the participant is erased. A laptop that knows it can prove the erasure to a restored portal.</summary>
    public Guid ErasureKey { get; init; } = Guid.NewGuid();

    public required DateTimeOffset CreatedAt { get; init; }
}

public enum ParticipantStatus
{
    Active,
    Paused,
    Withdrawn,
}
