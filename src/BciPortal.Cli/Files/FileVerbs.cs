using System.CommandLine;

namespace BciPortal.Cli;

/// <summary>The verbs that read and write recordings.</summary>
internal static class FileVerbs
{
    public static IEnumerable<Command> All() => [];
}
