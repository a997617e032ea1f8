namespace BciPortal.Agent.Tests;

internal static class Eventually
{
    /// <summary>Waits for something that raises no event, such as another process's doing.</summary>
    public static async Task HoldsAsync(Func<bool> condition)
    {
        using var patience = CancellationTokenSource.CreateLinkedTokenSource(TestContext.Current.CancellationToken);
        using PeriodicTimer timer = new(TimeSpan.FromMilliseconds(25));
        patience.CancelAfter(TimeSpan.FromMinutes(2));
        while (!condition())
        {
            await timer.WaitForNextTickAsync(patience.Token);
        }
    }
}
