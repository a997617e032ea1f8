using System.ComponentModel.DataAnnotations;
using System.ComponentModel.DataAnnotations.Schema;

namespace BciPortal.Data;

/// <summary>What the portal found in a run's signal.</summary>
internal sealed class RunCheck : IOfParticipant
{
    [Key]
    public required Guid RunId { get; init; }

    [ForeignKey(nameof(RunId))]
    public Run Run { get; init; } = null!;

    public required Guid ParticipantId { get; set; }

    public required string Json { get; set; }
}
