using Microsoft.EntityFrameworkCore.Metadata.Builders;

namespace BciPortal.Data;

/// <summary>What a laptop last sent by USB stick, kept so that its answer can be made after an expert has looked at the runs.</summary>
internal sealed class StickVisit
{
    public required Guid LaptopId { get; init; }

    /// <summary>Null while only answers have travelled.</summary>
    public DateTimeOffset? ReceivedAt { get; set; }

    /// <summary>The laptop's own count of its parcels.</summary>
    public int Parcel { get; set; }

    /// <summary>How many answers were made. A laptop passes over one that is older than the last it read.</summary>
    public int Answers { get; set; }

    /// <summary>The ids of the laptop's participants, and the receipts for what it sent.</summary>
    public string? Json { get; set; }

    internal sealed class Configuration : IEntityTypeConfiguration<StickVisit>
    {
        public void Configure(EntityTypeBuilder<StickVisit> builder)
        {
            builder.HasKey(visit => visit.LaptopId);
            builder.HasOne<Laptop>().WithOne().HasForeignKey<StickVisit>(visit => visit.LaptopId);
        }
    }
}
