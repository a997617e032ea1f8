using System.ComponentModel.DataAnnotations;
using System.ComponentModel.DataAnnotations.Schema;

namespace BciPortal.Data;

/// <summary>A decoder that the portal learnt from the participants who consent.</summary>
internal sealed class LearntStarter
{
    [Key]
    public required string DecoderId { get; init; }

    [ForeignKey(nameof(DecoderId))]
    public StoredDecoder Decoder { get; init; } = null!;

    /// <summary>How many people it learnt from. Once fewer of them consent, it is no longer offered.</summary>
    public required int People { get; init; }

    public required int Runs { get; init; }

    public required bool Simulated { get; init; }

    public required int Trials { get; init; }

    /// <summary>With each person's trials scored by weights that were learnt without them.</summary>
    public required double Accuracy { get; init; }

    public required double ChanceLevel { get; init; }

    /// <summary>The built-in starter's accuracy on the same trials, if it knows these classes.</summary>
    public double? BuiltInAccuracy { get; init; }
}

/// <summary>Someone whose runs a starter saw.</summary>
[PrimaryKey(nameof(StarterId), nameof(ParticipantId))]
internal sealed class StarterSource : IOfParticipant
{
    public required string StarterId { get; init; }

    public LearntStarter Starter { get; init; } = null!;

    public required Guid ParticipantId { get; init; }

    public Participant Participant { get; init; } = null!;
}
