using Microsoft.Extensions.DependencyInjection;

namespace BciPortal.Server;

internal sealed record PortalOptions
{
    /// <summary>Holds the runs' files, and the database unless <see cref="PostgreSql"/> is set.</summary>
    public required string DataFolder { get; init; }

    /// <summary>Where to listen, separated by semicolons. Port 0 takes a free one.</summary>
    public string Urls { get; init; } = "http://127.0.0.1:0";

    /// <summary>A connection string. Without one the portal uses SQLite and keeps its queue in memory.</summary>
    public string? PostgreSql { get; init; }

    /// <summary>Turns on sign-in links that need no password, and refuses to listen beyond loopback.</summary>
    public bool Demo { get; init; }

    /// <summary>Whether this node runs jobs. Where it does not, pending work waits.</summary>
    public bool RunsJobs { get; init; } = true;

    public LiveOptions Live { get; init; } = new();

    public TimeProvider Time { get; init; } = TimeProvider.System;

    /// <summary>Runs after every feature has added its services.</summary>
    public Action<IServiceCollection>? ConfigureServices { get; init; }
}
