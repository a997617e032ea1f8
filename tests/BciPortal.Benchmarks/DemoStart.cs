using System.Diagnostics;

namespace BciPortal.Benchmarks;

/// <summary>The time from starting <c>bciportal demo</c> on an empty folder until it says that it is ready.</summary>
internal sealed class DemoStart : IBenchmark
{
    private const string AnyPort = "http://127.0.0.1:0";

    public string Name => "demo";

    public async Task RunAsync(Targets targets)
    {
        using TempFolder folder = new();
        string[] arguments = [Path.Combine(AppContext.BaseDirectory, "bciportal.dll"), "demo", "--data", folder.Path, "--portal-url", AnyPort, "--agent-url", AnyPort];
        var started = Stopwatch.GetTimestamp();
        using var demo = Process.Start(new ProcessStartInfo("dotnet", arguments) { RedirectStandardOutput = true })!;
        var ready = await demo.StandardOutput.ReadLineAsync() is not null;
        targets.AtMost("seconds until a fresh demo is ready", ready ? Stopwatch.GetElapsedTime(started).TotalSeconds : double.PositiveInfinity, 30);
        demo.Kill();
        await demo.WaitForExitAsync();
    }
}
