using System.Text.Json;

namespace BciPortal.Cli.Tests;

/// <summary>What one call of the command line gave.</summary>
internal sealed record Invocation(int ExitCode, string Output, string Error)
{
    /// <summary>The output of a call with <c>--json</c> that succeeded.</summary>
    public JsonElement Json
    {
        get
        {
            Assert.True(ExitCode == 0, Error);
            return JsonElement.Parse(Output);
        }
    }

    public static async Task<Invocation> RunAsync(params string[] arguments)
    {
        using StringWriter output = new(), error = new();
        var exitCode = await Verbs.RunAsync(arguments, output, error, TestContext.Current.CancellationToken);
        return new(exitCode, output.ToString(), error.ToString());
    }

    /// <summary>Asserts exit 2 and a single line that holds each of the words.</summary>
    public void AssertRefused(params string[] words)
    {
        Assert.Equal((2, ""), (ExitCode, Output));
        var sentence = Assert.Single(Error.Split('\n', StringSplitOptions.RemoveEmptyEntries));
        Assert.All(words, word => Assert.Contains(word, sentence, StringComparison.Ordinal));
    }
}
