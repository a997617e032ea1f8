using BciPortal.Activities;
using BciPortal.Sources;

namespace BciPortal.Agent;

/// <summary>What the simulated participant wears for a prescribed paradigm, beyond their own cap.</summary>
internal static class SimulatedCaps
{
    private const int UsualUnits = 24;

    public static SimulatorSettings Wearing(this SimulatorSettings person, string? paradigm) => paradigm switch
    {
        ActivityKinds.Hand => person with { Channels = [.. person.Channels.Union(["F3", "F4", "Fpz"])] },
        ActivityKinds.Rhythm => person with { Channels = [.. person.Channels.Union(["EOG", "EMG left", "EMG right"])] },
        ActivityKinds.Lights => person with { Units = person.Units > 0 ? person.Units : UsualUnits },
        _ => person,
    };
}
