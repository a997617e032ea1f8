using System.ComponentModel.DataAnnotations;

namespace BciPortal.Data;

/// <summary>A decoder that the portal learnt from the participants who consent.</summary>
internal sealed class Starter
{
    [Key]
    public required string DecoderId { get; init; }

    public StoredDecoder Decoder { get; init; } = null!;

    /// <summary>How many people it learnt from. Once fewer of them consent, it is no longer offered.</summary>
    public required int People { get; init; }

    public required int Runs { get; init; }

    public required bool Simulated { get; init; }

    /// <summary>The mean over people of the accuracy of a starter that was learnt without them.</summary>
    public double? Accuracy { get; init; }

    /// <summary>The built-in starter's accuracy on the same trials, if it knows these classes.</summary>
    public double? BuiltInAccuracy { get; init; }
}

/// <summary>Someone whose runs a starter saw.</summary>
[PrimaryKey(nameof(StarterId), nameof(ParticipantId))]
internal sealed class StarterSource : IOfParticipant
{
    public required string StarterId { get; init; }

    public Starter Starter { get; init; } = null!;

    public required Guid ParticipantId { get; init; }

    public Participant Participant { get; init; } = null!;
}
