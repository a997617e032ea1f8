using System.Security.Claims;
using BciPortal.Data;

namespace BciPortal.Server;

/// <summary>An entry of the main navigation. Its words are <c>nav.NAME</c>.</summary>
internal sealed record Place(string Name, string Path, params IReadOnlyList<string> ForRoles)
{
    private static readonly Place[] All =
    [
        new("today", "today", Roles.Expert),
        new("caseload", "caseload", Roles.Expert, Roles.Clinician),
        new("weekly", "weekly", Roles.Expert, Roles.Clinician),
        new("studies", "studies", Roles.Expert, Roles.Clinician),
        new("starters", "starters", Roles.Expert),
        new("stick", "stick", Roles.Expert, Roles.Clinician),
        new("family", "family", Roles.Caregiver),
        new("people", "admin/people", Roles.Administrator),
        new("teams", "admin/teams", Roles.Administrator),
        new("laptops", "admin/laptops", Roles.Administrator),
        new("updates", "admin/updates", Roles.Administrator),
        new("audit", "admin/audit", Roles.Administrator),
        new("storage", "admin/storage", Roles.Administrator),
        new("jobs", "admin/jobs", Roles.Administrator),
        new("data", "admin/data", Roles.Administrator),
    ];

    /// <summary>The first is where the person starts.</summary>
    public static List<Place> For(ClaimsPrincipal person) => [.. All.Where(place => place.ForRoles.Any(person.IsInRole))];
}
