using System.ComponentModel.DataAnnotations;

namespace BciPortal.Data;

/// <summary>What the portal found in a run's signal.</summary>
internal sealed class RunCheck : IOfParticipant
{
    [Key]
    public required Guid RunId { get; init; }

    public Run Run { get; init; } = null!;

    public required Guid ParticipantId { get; set; }

    public required string Json { get; set; }
}
