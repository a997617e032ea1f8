using System.CommandLine;
using BciPortal.Signals;

namespace BciPortal.Cli;

/// <summary><c>--class NAME=LABEL</c>: which of a file's events cue which class.</summary>
internal static class ClassOption
{
    public static Option<string[]> Create() => new("--class")
    {
        Description = "Events labelled LABEL cue the class NAME. The agent's runs and the usual GDF codes need none.",
        HelpName = "NAME=LABEL",
    };

    /// <summary>The label of each class, in the order given.</summary>
    public static Dictionary<string, string> ByClass(ParseResult parsed, Option<string[]> option)
    {
        Dictionary<string, string> labels = [];
        foreach (var given in parsed.GetValue(option) ?? [])
        {
            if (given.Split('=', 2) is not [{ Length: > 0 } name, { Length: > 0 } label])
            {
                throw new RefusedInputException($"--class is '{given}', but must be NAME=LABEL, as in left=T1.");
            }

            if (labels.ContainsValue(label) || !labels.TryAdd(name, label))
            {
                throw new RefusedInputException($"--class {given} repeats a class or a label; give each once.");
            }
        }

        return labels;
    }

    public static Dictionary<string, string> ByLabel(ParseResult parsed, Option<string[]> option) =>
        ByClass(parsed, option).ToDictionary(pair => pair.Value, pair => pair.Key);
}
