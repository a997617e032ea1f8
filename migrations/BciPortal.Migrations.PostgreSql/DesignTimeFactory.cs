using BciPortal.Data;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Design;

namespace BciPortal.Migrations.PostgreSql;

/// <summary>Gives dotnet-ef the model. It never connects.</summary>
internal sealed class DesignTimeFactory : IDesignTimeDbContextFactory<PortalDb>
{
    public PortalDb CreateDbContext(string[] args) => new(
        new DbContextOptionsBuilder<PortalDb>().UseNpgsql(provider => provider.MigrationsAssembly(typeof(DesignTimeFactory).Assembly)).Options,
        Access.System,
        TimeProvider.System);
}
