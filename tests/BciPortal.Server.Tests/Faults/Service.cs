using System.Collections.Concurrent;
using System.Diagnostics;

namespace BciPortal.Server.Tests.Faults;

/// <summary>One life of a real <c>bciportal</c> process.</summary>
internal sealed class Service : IAsyncDisposable
{
    private readonly Process _process;
    private readonly TaskCompletionSource<Uri?> _listening = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly Task _reading;
    private volatile bool _killed;

    /// <param name="announcement">How the line begins that gives the process's address.</param>
    /// <param name="heard">Gets each line of its output.</param>
    public Service(ProcessStartInfo start, string announcement, Action<string> heard)
    {
        _process = Process.Start(start)!;
        Id = _process.Id;
        _reading = Task.WhenAll(Read(_process.StandardOutput), Read(_process.StandardError));

        // On a thread of its own, since a blocking read would hold one of the pool's.
        Task Read(StreamReader output) => Task.Factory.StartNew(
            () =>
            {
                while (output.ReadLine() is { } line)
                {
                    Lines.Enqueue(line);
                    heard(line);
                    if (line.StartsWith(announcement, StringComparison.Ordinal))
                    {
                        _listening.TrySetResult(new(line.Split(' ').First(word => word.StartsWith("http", StringComparison.Ordinal))));
                    }
                }
            },
            CancellationToken.None,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default).ContinueWith(_ => _listening.TrySetResult(null), TaskScheduler.Default);
    }

    public int Id { get; }

    public ConcurrentQueue<string> Lines { get; } = new();

    /// <summary>Its address; null if it ended before it listened.</summary>
    public Task<Uri?> Listening => _listening.Task;

    public bool DiedByItself => _reading.IsCompleted && !_killed;

    public string LastWords => string.Join('\n', Lines.TakeLast(40));

    public void Tell(string line)
    {
        try
        {
            _process.StandardInput.WriteLine(line);
        }
        catch (Exception failure) when (_killed && failure is IOException or InvalidOperationException)
        {
            // Nobody is left to hear it.
        }
    }

    /// <summary>Sends SIGKILL.</summary>
    public async ValueTask DisposeAsync()
    {
        if (!_killed)
        {
            _killed = true;
            _process.Kill();
            await _process.WaitForExitAsync();
            await _reading;
            _process.Dispose();
        }
    }
}
