namespace BciPortal.Data;

/// <summary>The people who may see a group of participants.</summary>
public sealed class CareTeam
{
    public Guid Id { get; init; } = Guid.CreateVersion7();

    public required string Name { get; set; }

    /// <summary>Shown at home when the caregiver asks for help.</summary>
    public string? Phone { get; set; }
}

[PrimaryKey(nameof(PersonId), nameof(TeamId))]
internal sealed class TeamMember
{
    public required Guid PersonId { get; init; }

    public Person Person { get; init; } = null!;

    public required Guid TeamId { get; init; }

    public CareTeam Team { get; init; } = null!;
}
