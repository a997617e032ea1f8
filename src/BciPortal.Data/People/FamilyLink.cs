namespace BciPortal.Data;

/// <summary>A participant whom a caregiver looks after. Someone with no other role sees nobody else of their care teams.</summary>
// Not an IOfParticipant, whose filter goes through the participants' own, which goes through this table.
[PrimaryKey(nameof(PersonId), nameof(ParticipantId))]
internal sealed class FamilyLink
{
    public required Guid PersonId { get; init; }

    public Person Person { get; init; } = null!;

    public required Guid ParticipantId { get; init; }
}
