using Microsoft.AspNetCore.Identity;

namespace BciPortal.Data;

/// <summary>Someone who signs in to the portal. The row outlives their access, so that the audit log can name them.</summary>
public sealed class Person : IdentityUser<Guid>
{
    public required string Name { get; set; }

    public string Language { get; set; } = "en";

    public bool Removed { get; set; }
}

internal static class Roles
{
    public const string Administrator = "administrator";
    public const string Expert = "expert";
    public const string Clinician = "clinician";
    public const string Caregiver = "caregiver";

    /// <summary>Either of the two roles that look after participants, as <c>Authorize</c> takes them.</summary>
    public const string Staff = $"{Expert},{Clinician}";

    public static IReadOnlyList<string> All { get; } = [Administrator, Expert, Clinician, Caregiver];
}
