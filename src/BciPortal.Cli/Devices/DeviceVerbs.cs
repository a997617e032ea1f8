using System.CommandLine;

namespace BciPortal.Cli;

/// <summary>The verbs that check sensors and the laptop.</summary>
internal static class DeviceVerbs
{
    public static IEnumerable<Command> All() => [QualityVerb.Create(), DoctorVerb.Create()];
}
