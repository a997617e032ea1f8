namespace BciPortal.Signals.Tests;

public sealed class AnovaTests
{
    private static readonly double[][] Sessions = [[-0.4, 0.9, -1.3, 0.2, -2.1], [-2.6, -1.1, -3.4, -1.9], [-3.8, -2.2, -4.9, -3.1, -2.7, -4.4]];

    // The figures are those of scipy.stats.f_oneway and scipy.stats.t.interval.
    [Theory]
    [InlineData(0, 10.44769743947, 0.002356551047508)]
    [InlineData(300, 131730.8287783, 8.926151917338e-27)]
    public void UnequalGroupsGiveSciPysStatisticEvenFarInTheTail(double shift, double f, double p)
    {
        var test = Anova.Of([[.. Sessions[0].Select(value => value + shift)], Sessions[1], [], Sessions[2]])!;

        Assert.Equal((2, 12), (test.Between, test.Within));
        Assert.Equal(1, test.F / f, 1e-9);
        Assert.Equal(1, test.P / p, 1e-9);
    }

    [Fact]
    public void TheIntervalOfASessionIsStudents()
    {
        var (_, low, high) = SessionErd.MeanChange(Sessions[1])!.Value;

        Assert.Equal(-3.811778296, 10 * Math.Log10(1 + low), 1e-6);
        Assert.Equal(-0.688221704, 10 * Math.Log10(1 + high), 1e-6);
    }

    [Fact]
    public void SessionsThatDoNotDifferAreToldApartOneTimeInTwenty()
    {
        Random random = new(1);

        var alarms = Enumerable.Range(0, 2000).Count(_ => Anova.Of([.. Sessions.Select(session => session.Select(_ => MathNet.Numerics.Distributions.Normal.Sample(random, 0, 1)).ToArray())])!.P < 0.05);

        Assert.InRange(alarms, 70, 130);
    }

    [Fact]
    public void OneSessionOrNoSpreadGivesNoTest()
    {
        Assert.Null(Anova.Of([Sessions[0]]));
        Assert.Null(Anova.Of([[1], [2]]));
    }
}
