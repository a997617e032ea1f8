using System.ComponentModel.DataAnnotations;

namespace BciPortal.Data;

/// <summary>A link that works once and lets its holder choose a password.</summary>
internal sealed class Invitation
{
    [Key]
    public required string TokenHash { get; init; }

    /// <summary>Null for the first start's link, which creates the administrator.</summary>
    public Guid? PersonId { get; init; }

    public Person? Person { get; init; }

    public required DateTimeOffset ExpiresAt { get; init; }
}
