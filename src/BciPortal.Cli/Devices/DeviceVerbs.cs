using System.CommandLine;

namespace BciPortal.Cli;

/// <summary>The verbs that set a laptop up, and check it and its sensors.</summary>
internal static class DeviceVerbs
{
    public static IEnumerable<Command> All() => [StartVerb.Create(), .. InstallVerbs.All(), QualityVerb.Create(), DoctorVerb.Create()];
}
