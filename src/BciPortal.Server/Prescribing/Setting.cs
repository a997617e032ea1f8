using System.Text.Json.Nodes;

namespace BciPortal.Server;

/// <summary>One field of a form over stored settings.</summary>
/// <param name="Path">Its place in the JSON, with dots between the levels. Its words are <c>PREFIX.PATH</c>.</param>
public abstract record Setting(string Path)
{
    /// <summary>Whether it may be left empty.</summary>
    public bool Optional { get; init; }

    internal JsonNode? In(JsonObject values) => Path.Split('.').Aggregate((JsonNode?)values, (node, name) => node?[name]);

    internal static void Set(JsonObject values, string path, JsonNode? value)
    {
        var names = path.Split('.');
        var parent = names[..^1].Aggregate(values, (node, name) => (node[name] ??= new JsonObject()).AsObject());
        parent[names[^1]] = value;
    }

    /// <param name="Step">0 for any number.</param>
    internal sealed record Number(string Path, double Min, double Max, double Step = 1) : Setting(Path)
    {
        /// <summary>What applies while it is empty.</summary>
        public double? Usual { get; init; }

        public bool Allows(double value) => value >= Min && value <= Max && (Step != 1 || double.IsInteger(value));
    }

    internal sealed record Switch(string Path) : Setting(Path);

    /// <param name="Words">An option's words are <c>WORDS.OPTION</c>.</param>
    internal sealed record Choice(string Path, string Words, IReadOnlyList<string> Options) : Setting(Path);

    /// <summary>Any of the options, in the order in which they were ticked.</summary>
    internal sealed record Choices(string Path, string Words, IReadOnlyList<string> Options) : Setting(Path);

    /// <summary>A channel's name.</summary>
    internal sealed record Name(string Path) : Setting(Path);

    internal static string[] NamesOf<T>()
        where T : struct, Enum => [.. Enum.GetValues<T>().Select(value => Signals.StoredJson.ToElement(value).GetString()!)];
}
