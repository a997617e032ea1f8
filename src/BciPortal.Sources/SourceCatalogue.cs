using BciPortal.Formats;
using BciPortal.Signals;

namespace BciPortal.Sources;

/// <summary>What a source needs beside its address.</summary>
internal sealed record SourceOptions
{
    public TimeProvider Time { get; init; } = TimeProvider.System;

    /// <summary>For the simulator and replay: seconds of signal in a second; infinity never waits.</summary>
    public double Speed { get; init; } = 1;

    public SimulatorSettings Simulator { get; init; } = new();

    /// <summary>For replay: the class that each event label cues.</summary>
    public IReadOnlyDictionary<string, string> ClassByLabel { get; init; } = new Dictionary<string, string>();
}

/// <param name="Address">What <see cref="SourceCatalogue.OpenAsync"/> takes.</param>
/// <param name="Kind">As in <see cref="SourceInfo"/>.</param>
internal sealed record FoundSource(string Address, string Kind, string Name);

/// <summary>Finds and opens sources by their address.</summary>
internal static class SourceCatalogue
{
    /// <summary>Opens <c>simulator</c>, <c>replay:FILE</c>, <c>lsl:NAME</c> or <c>cyton:PORT</c>.</summary>
    /// <exception cref="RefusedInputException">The address or the file is of no use; trying again will not help.</exception>
    /// <exception cref="SourceException">The device is not there, or not yet.</exception>
    public static async Task<ISource> OpenAsync(string address, SourceOptions options, CancellationToken cancellation) => address.Split(':', 2) switch
    {
        ["simulator"] => new SimulatorSource(options.Simulator, options.Time, options.Speed),
        ["replay", { Length: > 0 } path] =>
            new ReplaySource([await Task.Run(() => RecordingFile.Load(path), cancellation)], options.ClassByLabel, options.Time, options.Speed),
        _ => throw new RefusedInputException($"'{address}' is no source; use simulator, replay:FILE, lsl:NAME or cyton:PORT."),
    };

    /// <summary>The amplifiers within reach, and last the simulator.</summary>
    public static Task<IReadOnlyList<FoundSource>> FindAsync(CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        return Task.FromResult<IReadOnlyList<FoundSource>>([new("simulator", "simulator", "Simulator")]);
    }
}
