using BciPortal.Data;
using BciPortal.Decoding;
using Microsoft.EntityFrameworkCore;

namespace BciPortal.Server.Tests;

public sealed class ProposalTests
{
    [Theory]
    [InlineData(Database.Sqlite)]
    [InlineData(Database.PostgreSql)]
    public async Task CalibrationRunsBringAFirstDecoderThatAPushTakesOffToday(Database database)
    {
        await using var portal = await TestPortal.StartAsync(database);
        var home = await SimulatedHome.AddAsync(portal, "P01");
        var runs = await home.VisitAsync(new(1, Runs: 2, TrialsPerClass: 8));
        await portal.FinishWorkAsync();

        var proposal = Assert.Single(await CandidatesAsync(portal), candidate => candidate.Proposed);
        Assert.Equal(runs, CandidateRequest.Of(proposal).Runs);
        Assert.Equal((32, ControlVerdict.Control), (CandidateResult.Of(proposal).CrossValidated!.Trials, CandidateResult.Of(proposal).CrossValidated!.Verdict));

        Assert.Null(await portal.QueryAsync(db => Prescriber.PushDecoderAsync(db, home.Id, null, proposal.DecoderId!, null, null)));
        await portal.FinishWorkAsync();
        Assert.DoesNotContain(await CandidatesAsync(portal), candidate => candidate.Proposed);
    }

    [Fact]
    public async Task ABetterDecoderIsProposedOnRunsThatNeitherSawUntilOneOfThemIsExcluded()
    {
        await using var portal = await TestPortal.StartAsync(configure: options => options with { RunsJobs = false });
        var home = await SimulatedHome.AddAsync(portal, "P01");
        await home.PrescribeAsync(await home.VisitAsync(new(4, TrialsPerClass: 8, Skill: 0)));
        var inForce = home.Decoder!;
        home.Decoder = null;
        await home.VisitAsync(new(1, Runs: 4, TrialsPerClass: 10));
        await portal.FinishWorkAsync();

        var proposal = Assert.Single(await CandidatesAsync(portal), candidate => candidate.Proposed);
        var (request, result) = (CandidateRequest.Of(proposal), CandidateResult.Of(proposal));
        var candidate = (await portal.QueryAsync(db => db.ReadDecoderAsync(proposal.DecoderId)))!;
        Assert.Equal((40, 40), (result.HeldOut!.Trials, result.InForce!.Trials));
        Assert.True(result.HeldOut.Accuracy > result.InForce.Accuracy);
        Assert.DoesNotContain(candidate.Training.Runs.Concat(inForce.Training.Runs), run => request.TestRuns.Contains(run.RunId!.Value));

        await portal.QueryAsync(async db =>
        {
            (await db.Runs.SingleAsync(run => run.Id == request.TestRuns[0])).Excluded = true;
            db.AddWork(WorkKinds.RunsCorrected, home.Id.ToString(), home.Id);
            return await db.SaveChangesAsync();
        });
        await portal.FinishWorkAsync();
        Assert.False((await CandidatesAsync(portal)).Single(one => one.Id == proposal.Id).Proposed);
    }

    [Fact]
    public async Task ADecoderIsNeverScoredOnARunThatItWasTrainedOn()
    {
        await using var portal = await TestPortal.StartAsync(configure: options => options with { RunsJobs = false });
        var home = await SimulatedHome.AddAsync(portal, "P01");
        var runs = await home.VisitAsync(new(1, Runs: 2, TrialsPerClass: 8));
        await home.PrescribeAsync(runs[..1]);
        var history = await home.HistoryAsync();

        Task<Dictionary<string, TrialScore?>> CompareAsync(List<Guid> on) => portal.QueryAsync(db => CandidateRow.CompareAsync(db, portal.Get<RunFiles>(), history, [home.Decoder!.Id], on));

        Assert.Null((await CompareAsync(runs))[home.Decoder!.Id]);
        Assert.Equal(16, (await CompareAsync(runs[1..]))[home.Decoder.Id]!.Trials);
    }

    [Fact]
    public async Task TooFewTrialsGiveAFailedCandidateWithItsReason()
    {
        await using var portal = await TestPortal.StartAsync(configure: options => options with { RunsJobs = false });
        await (await SimulatedHome.AddAsync(portal, "P01")).VisitAsync(new(1, TrialsPerClass: 1));
        await portal.FinishWorkAsync();

        var candidate = Assert.Single(await CandidatesAsync(portal));
        Assert.Equal((CandidateState.Failed, "training-few-trials"), (candidate.State, CandidateResult.Of(candidate).Failure?.Code));
    }

    private static Task<List<Candidate>> CandidatesAsync(TestPortal portal) => portal.QueryAsync(db => db.Set<Candidate>().ToListAsync());
}
