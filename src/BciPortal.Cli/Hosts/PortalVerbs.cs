using System.CommandLine;

namespace BciPortal.Cli;

/// <summary>The verbs that run and look after a portal.</summary>
internal static class PortalVerbs
{
    public static IEnumerable<Command> All() => [];
}
