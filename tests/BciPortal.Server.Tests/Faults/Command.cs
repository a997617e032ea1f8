using System.Diagnostics;

namespace BciPortal.Server.Tests.Faults;

internal static class Command
{
    public static ProcessStartInfo Of(params string[] words) =>
        new(words[0], words[1..]) { RedirectStandardInput = true, RedirectStandardOutput = true, RedirectStandardError = true, WorkingDirectory = "/" };

    /// <summary>Runs a program to its end, which must be a success, and gives its output.</summary>
    public static async Task<string> RunAsync(params string[] words)
    {
        using var process = Process.Start(Of(words))!;
        var (output, error) = (process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
        await process.WaitForExitAsync();
        Assert.True(process.ExitCode == 0, $"{string.Join(' ', words)}: {await error}");
        return await output;
    }
}
