using BciPortal.Signals;

namespace BciPortal.Activities.Tests;

public sealed class WrongClockTests
{
    [Fact]
    public void RunsThatAWrongClockDatedAheadDoNotUseUpToday()
    {
        DateTimeOffset today = new(2026, 3, 2, 0, 0, 0, TimeSpan.Zero);
        RunSummary ahead = new(
            Guid.NewGuid(), Guid.NewGuid(), today.AddYears(1), ActivityKinds.Online, Simulated: false, Seconds: 90 * 60, null, Endings.Finished, RunScoreTests.Score((8, 7, 0), (7, 8, 0)));

        var plan = DayPlan.For(new([ahead], new(), HasDecoder: true), new(today, [Intent.Left, Intent.Right], []));

        Assert.Equal((4, 0, false), (plan.Runs.Count, plan.Done, plan.OutOfTime));
    }
}
