using System.Reflection;
using Microsoft.EntityFrameworkCore.Storage.ValueConversion;

namespace BciPortal.Data;

internal sealed partial class PortalDb
{
    protected override void ConfigureConventions(ModelConfigurationBuilder configurationBuilder)
    {
        // SQLite cannot order times with an offset, and PostgreSQL takes only an offset of zero.
        var sqlite = Database.ProviderName == "Microsoft.EntityFrameworkCore.Sqlite";
        configurationBuilder.Properties<DateTimeOffset>().HaveConversion(sqlite ? typeof(AsTicks) : typeof(AsUtc));
    }

    protected override void OnModelCreating(ModelBuilder builder)
    {
        base.OnModelCreating(builder);
        var assembly = typeof(PortalDb).Assembly;

        builder.Entity<Participant>().HasQueryFilter(participant =>
            SeesAll || (TeamMembers.Where(member => member.PersonId == PersonId).Select(member => member.TeamId).Contains(participant.TeamId)
                && (UserRoles.Any(held => held.UserId == PersonId && Roles.Any(role => role.Id == held.RoleId && role.Name != Data.Roles.Caregiver))
                    || FamilyLinks.Select(link => link.ParticipantId).Contains(participant.Id))));
        builder.Entity<FamilyLink>().HasQueryFilter(link => SeesAll || link.PersonId == PersonId);
        builder.Entity<FamilyLink>().HasOne<Participant>().WithMany().HasForeignKey(link => link.ParticipantId).OnDelete(DeleteBehavior.Cascade);
        builder.Entity<Participant>().HasOne(participant => participant.Team).WithMany().OnDelete(DeleteBehavior.Restrict);

        var own = typeof(PortalDb).GetMethod(nameof(BelongsToParticipant), BindingFlags.Instance | BindingFlags.NonPublic)!;
        foreach (var type in assembly.GetTypes().Where(type => type.IsClass && type.IsAssignableTo(typeof(IOfParticipant))))
        {
            own.MakeGenericMethod(type).Invoke(this, [builder]);
        }

        builder.Entity<StoredDecoder>().HasQueryFilter(decoder =>
            SeesAll || decoder.ParticipantId == null || Participants.Select(participant => (Guid?)participant.Id).Contains(decoder.ParticipantId));
        builder.Entity<StoredDecoder>().HasOne<Participant>().WithMany().HasForeignKey(decoder => decoder.ParticipantId).OnDelete(DeleteBehavior.Cascade);
        builder.Entity<PendingWork>().HasQueryFilter(work =>
            SeesAll || work.ParticipantId == null || Participants.Select(participant => (Guid?)participant.Id).Contains(work.ParticipantId));
        builder.Entity<PendingWork>().HasOne<Participant>().WithMany().HasForeignKey(work => work.ParticipantId).OnDelete(DeleteBehavior.Cascade);
        builder.Entity<PendingWork>().HasIndex(work => work.CreatedAt).HasFilter("\"Error\" IS NOT NULL");
        builder.Entity<Chunk>().HasQueryFilter(chunk => SeesAll);
        builder.Entity<Epoch>().Property(epoch => epoch.Id).ValueGeneratedNever();
        builder.Entity<Site>().Property(site => site.Id).ValueGeneratedNever();

        if (assembly.GetTypes().Any(type => type.GetInterface(typeof(IEntityTypeConfiguration<>).Name) is not null))
        {
            builder.ApplyConfigurationsFromAssembly(assembly);
        }
    }

    private void BelongsToParticipant<T>(ModelBuilder builder)
        where T : class, IOfParticipant
    {
        var entity = builder.Entity<T>();
        entity.HasQueryFilter(row => SeesAll || Participants.Select(participant => participant.Id).Contains(row.ParticipantId));
        var navigation = typeof(T).GetProperties().FirstOrDefault(property => property.PropertyType == typeof(Participant));
        entity.HasOne(typeof(Participant), navigation?.Name).WithMany().HasForeignKey(nameof(IOfParticipant.ParticipantId)).OnDelete(DeleteBehavior.Cascade);
    }

    private sealed class AsTicks() : ValueConverter<DateTimeOffset, long>(time => time.UtcTicks, ticks => new DateTimeOffset(ticks, TimeSpan.Zero));

    private sealed class AsUtc() : ValueConverter<DateTimeOffset, DateTimeOffset>(time => time.ToUniversalTime(), time => time);
}
