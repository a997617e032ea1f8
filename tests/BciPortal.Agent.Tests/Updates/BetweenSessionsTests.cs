using BciPortal.Activities;

namespace BciPortal.Agent.Tests;

public sealed class BetweenSessionsTests
{
    [Fact]
    public async Task NoMomentOfASessionIsOneForAnUpdateEvenAfterARestart()
    {
        await using var agent = await TestAgent.StartAsync(prepare: store => TestAgent.Add(store, new() { TrialsPerClass = 1 }));
        bool IsNow() => new BetweenSessions(agent.Host.Session, agent.Host.Live, agent.Clock).IsNow();
        Assert.True(IsNow());

        await agent.CheckCapAsync();
        Assert.False(IsNow());
        await agent.RunAsync();
        Assert.False(IsNow());
        await agent.RestartAsync();
        Assert.Equal((Screen.CapOn, false), (agent.View.Screen, IsNow()));

        agent.Clock.Advance(TimeSpan.FromHours(1));
        Assert.True(IsNow());
    }

    [Fact]
    public async Task AnOpenPageHoldsAnUpdateBackUntilItWasOnlyLeftOpen()
    {
        await using var agent = await TestAgent.StartAsync(speed: 1);
        BetweenSessions calm = new(agent.Host.Session, agent.Host.Live, agent.Clock);
        await calm.OnConnectionUpAsync(null!, TestContext.Current.CancellationToken);
        Assert.False(calm.IsNow());

        agent.Clock.Advance(TimeSpan.FromMinutes(30));
        Assert.False(calm.IsNow());
        agent.Clock.Advance(TimeSpan.FromMinutes(16));
        Assert.True(calm.IsNow());
    }
}
