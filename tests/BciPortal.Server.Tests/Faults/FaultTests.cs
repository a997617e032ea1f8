using System.Globalization;
using static System.FormattableString;

namespace BciPortal.Server.Tests.Faults;

[CollectionDefinition(DisableParallelization = true)]
[Collection<FaultTests>]
public sealed class FaultTests
{
    /// <summary>Twenty-five faults. Those that restart a process take seconds, so they are the fewer.</summary>
    private static readonly (Fault Kind, int Count)[] Round =
    [
        (Fault.KillAgent, 2), (Fault.LaptopPowerCut, 3), (Fault.LaptopDiskFull, 2), (Fault.LaptopClock, 2),
        (Fault.KillPortal, 1), (Fault.PortalPowerCut, 1), (Fault.PortalDiskFull, 1), (Fault.PortalClock, 1), (Fault.DatabaseCrash, 1),
        (Fault.Cut, 4), (Fault.Delay, 3), (Fault.Duplicate, 4),
    ];

    [Fact]
    public Task NoRunIsLostToOneFaultOfEachKind() => EndureAsync(Database.PostgreSql, Enum.GetValues<Fault>(), seed: 1);

    [Theory]
    [Long("faults")]
    [InlineData(Database.PostgreSql, 300)]
    [InlineData(Database.Sqlite, 200)]
    public Task NoRunIsLostToManyFaults(Database database, int faults)
    {
        var round = Round.SelectMany(fault => Enumerable.Repeat(fault.Kind, fault.Count)).ToList();
        var seed = int.TryParse(Environment.GetEnvironmentVariable("BCIPORTAL_FAULT_SEED"), CultureInfo.InvariantCulture, out var given) ? given : faults;
        return EndureAsync(database, [.. Enumerable.Range(0, faults).Select(index => round[index % round.Count])], seed);
    }

    [Fact]
    public void TheVerdictFindsAMissingEndAMissingSampleAndAChangedOne()
    {
        var (witness, id, samples) = (new Witness(), Guid.NewGuid(), new float[100 * Witness.Channels]);
        witness.Hear($"{InnerCaregiver.Started} {id}");
        for (var at = 0; at < samples.Length; at += Witness.Channels)
        {
            witness.Sample(samples.AsSpan(at));
        }

        witness.End(killed: true);
        witness.Runs[0] = witness.Runs[0] with { Started = witness.SentAt(0), Over = witness.SentAt(99) + 1.01 };

        Assert.Empty(BreachesOf(samples));
        Assert.Contains("lacks its last", Assert.Single(BreachesOf(samples[..^Witness.Channels])), StringComparison.Ordinal);
        Assert.Contains("lacks its last", Assert.Single(BreachesOf([])), StringComparison.Ordinal);
        Assert.Contains("sample at 1 ", Assert.Single(BreachesOf([.. samples[..8], .. samples[16..]])), StringComparison.Ordinal);
        Assert.Contains("sample at 99 ", Assert.Single(BreachesOf([.. samples[..^1], 0])), StringComparison.Ordinal);

        List<string> BreachesOf(float[] stored)
        {
            Verdict verdict = new(witness);
            verdict.Judge(id, stored, []);
            return verdict.Breaches;
        }
    }

    private static async Task EndureAsync(Database database, Fault[] plan, int seed)
    {
        new Random(seed).Shuffle(plan);
        await using var ordeal = await Ordeal.SetUpAsync(database);

        var verdict = await ordeal.RunAsync(plan, seed);

        var (lost, starved) = verdict.Losses.DefaultIfEmpty().Max();
        TestContext.Current.TestOutputHelper?.WriteLine(string.Join(
            '\n',
            Invariant($"{database}, seed {seed}: {plan.Length} faults in {ordeal.Witness.Now:0} s; {verdict.Runs.Count} runs on the portal; {ordeal.FilesCut} files lost unflushed tails."),
            Invariant($"{verdict.Losses.Count} kills fell into a run. They cost a median of {verdict.Losses.Order().ElementAtOrDefault(verdict.Losses.Count / 2).Lost:0.00} s."),
            Invariant($"The worst cost {lost:0.00} s, of which the agent waited {starved:0.00} s for a processor; {verdict.Losses.Count(loss => loss.Lost > 1)} cost over 1 s.")));
        Assert.True(verdict.Breaches.Count == 0, string.Join('\n', verdict.Breaches));
        Assert.NotEmpty(verdict.Losses);
        Assert.NotEqual(0, ordeal.FilesCut);
    }
}
