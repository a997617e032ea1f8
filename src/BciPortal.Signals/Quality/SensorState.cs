using System.Text.Json;
using System.Text.Json.Serialization;

namespace BciPortal.Signals;

internal enum SensorVerdict
{
    Good,

    /// <summary>Worth fixing, but still used as recorded.</summary>
    Poor,

    /// <summary>Of no use as recorded.</summary>
    Bad,
}

/// <summary>What can be wrong with a sensor. Where it has several faults, the first in this order explains the others.</summary>
internal enum SensorFault
{
    /// <summary>The amplifier sends no numbers for it.</summary>
    Missing,

    /// <summary>At the end of the amplifier's range.</summary>
    Railed,

    Flat,

    /// <summary>Gel joins it to a neighbour, so both give one signal.</summary>
    Bridged,

    Impedance,

    /// <summary>Mains hum.</summary>
    Hum,

    /// <summary>Sudden jumps.</summary>
    Pops,

    /// <summary>Broadband noise.</summary>
    Noise,

    Drift,

    /// <summary>No likeness to its neighbours.</summary>
    Unlike,

    /// <summary>Its lead is plugged in where another's belongs. Only the cap check looks for this.</summary>
    Swapped,
}

/// <param name="Channel">The channel's key.</param>
/// <param name="Faults">The one that decides the verdict comes first.</param>
/// <param name="Rebuilt">Whether its samples are being replaced by an estimate from the other sensors.</param>
internal sealed record SensorState(string Channel, SensorVerdict Verdict, IReadOnlyList<SensorFault> Faults, bool Rebuilt = false)
{
    /// <summary>The sensor that it is bridged to or swapped with.</summary>
    public string? Partner { get; init; }

    /// <summary>Whether an estimate is better than its own signal. A bridged sensor still records the brain.</summary>
    [JsonIgnore]
    public bool HasFailed => Verdict == SensorVerdict.Bad && Faults is not [SensorFault.Bridged, ..];

    /// <summary>How logs and JSON spell a fault.</summary>
    public static string Code(SensorFault fault) => JsonNamingPolicy.KebabCaseLower.ConvertName(fault.ToString());
}
