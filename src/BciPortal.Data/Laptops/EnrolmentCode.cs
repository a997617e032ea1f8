using System.ComponentModel.DataAnnotations;

namespace BciPortal.Data;

internal sealed class EnrolmentCode
{
    [Key]
    public required string CodeHash { get; init; }

    public required string LaptopName { get; init; }

    public required Guid TeamId { get; init; }

    public CareTeam Team { get; init; } = null!;

    /// <summary>A participant who moves to the laptop as it enrols.</summary>
    public Guid? ForParticipantId { get; init; }

    public required DateTimeOffset ExpiresAt { get; init; }
}
