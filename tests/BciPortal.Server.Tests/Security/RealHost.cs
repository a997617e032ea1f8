using System.Diagnostics;

namespace BciPortal.Server.Tests;

internal static class RealHost
{
    /// <summary>Starts <c>bciportal</c> as a process of its own, and waits until it says where it is.</summary>
    public static async Task<LoggedProcess> StartAsync(string[] arguments, params (string Name, string Value)[] environment)
    {
        ProcessStartInfo start = new("dotnet", [Path.Combine(AppContext.BaseDirectory, "bciportal.dll"), .. arguments]);
        Array.ForEach(environment, setting => start.Environment[setting.Name] = setting.Value);
        LoggedProcess process = new(start);
        try
        {
            await SyncTests.UntilAsync(() => process.HasExited || process.Output.Contains("The portal is at", StringComparison.Ordinal) || process.Output.Contains("in a browser", StringComparison.Ordinal));
            Assert.False(process.HasExited, process.Output);
            return process;
        }
        catch
        {
            await process.DisposeAsync();
            throw;
        }
    }
}
