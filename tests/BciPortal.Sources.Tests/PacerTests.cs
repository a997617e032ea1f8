using Microsoft.Extensions.Time.Testing;

namespace BciPortal.Sources.Tests;

public sealed class PacerTests
{
    private readonly FakeTimeProvider _time = new();

    [Fact]
    public async Task SignalComesAtItsSpeed()
    {
        var waiting = new Pacer(_time, speed: 4).WaitAsync(1, TestContext.Current.CancellationToken).AsTask();

        _time.Advance(TimeSpan.FromMilliseconds(249));
        Assert.False(waiting.IsCompleted);
        _time.Advance(TimeSpan.FromMilliseconds(1));
        await waiting;
    }

    [Fact]
    public void AStalledReaderGetsOneBlockAndThenWaitsAgain()
    {
        Pacer pacer = new(_time, speed: 1);
        _time.Advance(TimeSpan.FromMinutes(1));

        var ready = Enumerable.Range(0, 100).TakeWhile(_ => pacer.WaitAsync(1.0 / 16, TestContext.Current.CancellationToken).AsTask().IsCompleted);

        Assert.Equal(1, ready.Sum(_ => 1));
    }
}
