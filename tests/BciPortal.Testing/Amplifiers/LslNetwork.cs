using System.Diagnostics;
using System.Reflection;
using Xunit;

namespace BciPortal.Testing;

/// <summary>An outlet listens on every interface, whatever it is told. So tests of LSL run where loopback is the only one.</summary>
public static class LslNetwork
{
    private const string InsideVariable = "BCIPORTAL_TEST_IN_NAMESPACE";

    public static bool IsInside => Environment.GetEnvironmentVariable(InsideVariable) == "1";

    /// <summary>Runs the current fact again in a new process, in a network namespace of its own, where it runs the body.</summary>
    public static async Task RunAsync(Func<Task> body)
    {
        if (IsInside)
        {
            await body();
            return;
        }

        var (library, _) = (Tools.Find("LIBLSL"), Tools.Find("PYTHON"));
        var (test, cancellation) = (TestContext.Current, TestContext.Current.CancellationToken);
        using TempFolder folder = new();
        await File.WriteAllTextAsync(
            folder.PathOf("lsl.cfg"),
            "[ports]\nIPv6 = disable\n[multicast]\nResolveScope = machine\nListenAddress = 127.0.0.1\n[lab]\nKnownPeers = {127.0.0.1}\n[log]\nlevel = -2\n",
            cancellation);
        var tests = Path.ChangeExtension(Assembly.GetEntryAssembly()!.Location, null);
        string[] again = [tests, "-noColor", "-failSkips", "-method", $"{test.TestClass!.TestClassName}.{test.TestMethod!.MethodName}"];
        using var process = Process.Start(new ProcessStartInfo("unshare", ["-rn", "sh", "-c", "PATH=$PATH:/usr/sbin:/sbin; ip link set lo up && exec \"$@\" 2>&1", "sh", .. again])
        {
            RedirectStandardOutput = true,
            Environment = { [InsideVariable] = "1", ["BCIPORTAL_LIBLSL"] = library, ["LSLAPICFG"] = folder.PathOf("lsl.cfg") },
        })!;
        try
        {
            var output = await process.StandardOutput.ReadToEndAsync(cancellation).WaitAsync(TimeSpan.FromMinutes(5), cancellation);
            await process.WaitForExitAsync(cancellation);
            Assert.True(process.ExitCode == 0 && output.Contains("Total: 1,", StringComparison.Ordinal), $"In its own network namespace (unshare -rn):\n{output}");
        }
        finally
        {
            process.Kill(entireProcessTree: true);
        }
    }
}
