using System.Text.Json.Serialization;
using BciPortal.Signals;

namespace BciPortal.Agent;

internal enum CheckResult
{
    Ok,

    /// <summary>A session can be held, but something should be put right.</summary>
    Warning,

    Failed,
}

/// <summary>What one of the doctor's checks found, and what to do about it.</summary>
/// <param name="Detail">For the terminal. It may name a folder, an amplifier or a portal, so no support file holds it.</param>
internal sealed record Finding(string Check, CheckResult Result, string Detail, string? Advice = null)
{
    /// <summary>What was measured.</summary>
    public Dictionary<string, double> Figures { get; init; } = [];

    /// <summary>The cause, for a page to say in its language.</summary>
    [JsonIgnore]
    public Reason? Reason { get; init; }
}
