using System.ComponentModel.DataAnnotations.Schema;

namespace BciPortal.Data;

internal enum ReleaseAudience
{
    Nobody,

    /// <summary>The laptops that were chosen to try a version first.</summary>
    First,

    All,
}

/// <summary>A package that an administrator uploaded. Its bytes are blobs, and its signature is for the laptops to check.</summary>
[PrimaryKey(nameof(Version), nameof(Platform))]
internal sealed class Release
{
    public required string Version { get; init; }

    public required string Platform { get; init; }

    public required long Bytes { get; init; }

    public required string Sha256 { get; init; }

    public required string Signature { get; set; }

    public ReleaseAudience Audience { get; set; }
}

/// <summary>What a laptop that runs from a package last said about its version.</summary>
[PrimaryKey(nameof(LaptopId))]
internal sealed class LaptopUpdate
{
    public required Guid LaptopId { get; init; }

    [ForeignKey(nameof(LaptopId))]
    public Laptop Laptop { get; init; } = null!;

    /// <summary>The administrator's choice; the laptop writes all else.</summary>
    public bool TriesFirst { get; set; }

    public string Platform { get; set; } = "";

    public string Version { get; set; } = "";

    /// <summary>The version that <see cref="Outcome"/> is about.</summary>
    public string? Offered { get; set; }

    /// <summary>A code whose words are the text <c>update.OUTCOME</c>.</summary>
    public string? Outcome { get; set; }
}

internal sealed partial class PortalDb
{
    public DbSet<Release> Releases => Set<Release>();

    public DbSet<LaptopUpdate> LaptopUpdates => Set<LaptopUpdate>();
}
