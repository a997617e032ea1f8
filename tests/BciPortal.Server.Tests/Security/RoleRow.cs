using System.Globalization;
using System.Net;
using System.Text.RegularExpressions;
using BciPortal.Data;

namespace BciPortal.Server.Tests;

/// <summary>One line of the role table: a route, and the words that say who may call it and what they get.</summary>
internal sealed partial record RoleRow(string Route, IReadOnlyList<string> Words)
{
    private const string Answers = "answers-";

    private static readonly string[] Vocabulary = [.. Roles.All, "anyone", "signed-in", "token", "laptop", "lists", "theirs"];
    private static readonly string[] Owned = ["{participant}", "{run}", "{decoder}", "{photo}", "{laptop}"];

    /// <summary>What a GET by someone who may call it gives.</summary>
    public HttpStatusCode Status => Words.FirstOrDefault(word => word.StartsWith(Answers, StringComparison.Ordinal)) is { } word
        ? (HttpStatusCode)int.Parse(word[Answers.Length..], CultureInfo.InvariantCulture)
        : HttpStatusCode.OK;

    /// <summary>Whether it is about one team's participant, so that for anyone else it does not exist.</summary>
    public bool IsTheirs => Words.Contains("theirs") || Owned.Any(Route.Contains);

    public static List<RoleRow> ReadAll() =>
    [
        .. from file in Directory.GetFiles(Path.Combine(Repository.Root, "tests", "BciPortal.Server.Tests", "Security", "RoleTable"), "*.roles").Order(StringComparer.Ordinal)
           from line in File.ReadLines(file)
           let words = line.Split(' ', StringSplitOptions.RemoveEmptyEntries)
           where words is [[not '#', ..], ..]
           select words.Length > 1 && words[1..].All(word => Vocabulary.Contains(word) || word.StartsWith(Answers, StringComparison.Ordinal))
               ? new RoleRow(words[0], words[1..])
               : throw new InvalidDataException($"{file}: '{line}' needs some of: {string.Join(' ', Vocabulary)}."),
    ];

    /// <summary>A route without its parameters' names, by which rows and endpoints find each other.</summary>
    public static string Shape(string route) => Parameter().Replace(route.Trim('/'), "{}");

    /// <summary>The route with <c>{NAME}</c> filled from the examples, and <c>{NAME=VALUE}</c> with that value.</summary>
    public string PathWith(IReadOnlyDictionary<string, string> examples) =>
        Parameter().Replace(Route, found => found.Groups[1].Value.Split('=') is [_, var value] ? value : examples[found.Groups[1].Value]);

    [GeneratedRegex(@"\{([^}]*)\}")]
    private static partial Regex Parameter();
}
