namespace BciPortal.Data;

/// <summary>
/// A row that belongs to one participant. Every such class in this assembly is mapped, is hidden from people outside
/// the care team, and is erased with the participant.
/// </summary>
internal interface IOfParticipant
{
    Guid ParticipantId { get; }
}
