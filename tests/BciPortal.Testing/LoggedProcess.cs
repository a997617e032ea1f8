using System.Collections.Concurrent;
using System.Diagnostics;
using System.Globalization;
using System.Net;
using System.Net.Sockets;

namespace BciPortal.Testing;

/// <summary>A child process whose output is kept. Disposing of it kills it and its own children.</summary>
public sealed class LoggedProcess : IAsyncDisposable
{
    private readonly ConcurrentQueue<string> _output = new();
    private readonly Process _process;

    public LoggedProcess(ProcessStartInfo start)
    {
        start.RedirectStandardOutput = start.RedirectStandardError = true;
        _process = Process.Start(start)!;
        _process.OutputDataReceived += Keep;
        _process.ErrorDataReceived += Keep;
        _process.BeginOutputReadLine();
        _process.BeginErrorReadLine();
    }

    public int Id => _process.Id;

    public bool HasExited => _process.HasExited;

    public string Output => string.Join('\n', _output);

    public static int FreePort()
    {
        using TcpListener listener = new(IPAddress.Loopback, 0);
        listener.Start();
        return ((IPEndPoint)listener.LocalEndpoint).Port;
    }

    /// <summary>Runs a program to its end.</summary>
    public static async Task<(int ExitCode, string Output)> RunAsync(ProcessStartInfo start)
    {
        await using LoggedProcess process = new(start);
        return (await process.ExitCodeAsync(), process.Output);
    }

    /// <summary>Sends a signal by its name, and waits for the exit code.</summary>
    public async Task<int> SignalAsync(string signal)
    {
        await RunAsync(new("/bin/sh", ["-c", "kill -s $0 $1", signal, Id.ToString(CultureInfo.InvariantCulture)]));
        return await ExitCodeAsync();
    }

    public async Task KillAsync()
    {
        // Finding the children takes a while, in which the process must do nothing more.
        _process.Kill();
        await ExitCodeAsync();
    }

    public async ValueTask DisposeAsync()
    {
        _process.Kill(entireProcessTree: true);
        await ExitCodeAsync();
        _process.Dispose();
    }

    public async Task<int> ExitCodeAsync()
    {
        await _process.WaitForExitAsync().WaitAsync(TimeSpan.FromMinutes(3));
        return _process.ExitCode;
    }

    private void Keep(object sender, DataReceivedEventArgs line)
    {
        if (line.Data is { } text)
        {
            _output.Enqueue(text);
        }
    }
}
