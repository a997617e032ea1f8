using System.Diagnostics;
using System.Text.Json;

namespace BciPortal.Formats.Tests;

/// <summary>Runs another program that judges our files.</summary>
internal static class Command
{
    /// <summary>Standard output as JSON, whatever the exit code.</summary>
    public static async Task<JsonElement> JsonAsync(string program, params string[] arguments)
    {
        var cancellation = TestContext.Current.CancellationToken;
        using var process = Process.Start(new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true })!;
        var (output, error) = (process.StandardOutput.ReadToEndAsync(cancellation), process.StandardError.ReadToEndAsync(cancellation));
        await process.WaitForExitAsync(cancellation);
        Assert.True((await output).Length > 0, await error);
        return JsonElement.Parse(await output);
    }
}
