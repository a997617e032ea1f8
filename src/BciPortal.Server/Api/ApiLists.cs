using System.Linq.Expressions;
using System.Security.Claims;
using BciPortal.Activities;
using BciPortal.Data;
using BciPortal.Signals;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Routing;
using Microsoft.EntityFrameworkCore;

namespace BciPortal.Server;

internal static class ApiLists
{
    public const int MostItems = 200;

    public static void Map(RouteGroupBuilder api)
    {
        api.MapGet("/participants", ParticipantsAsync).WithName("listParticipants").WithSummary("Participants, by code");
        api.MapGet("/sessions", SessionsAsync).WithName("listSessions").WithSummary("Sessions with their scores, oldest first");
        api.MapGet("/runs", RunsAsync).WithName("listRuns").WithSummary("Runs with their scores and files, oldest first");
        api.MapGet("/runs/{id:guid}", RunAsync).WithName("getRun").WithSummary("One run");
        api.MapGet("/decoders", DecodersAsync).WithName("listDecoders").WithSummary("Decoders and starters, oldest first");
    }

    private static async Task<Listing<ApiParticipant>> ParticipantsAsync([AsParameters] Asking asking)
    {
        await using var db = asking.Open();
        var agreed = ConsentDraft.WhoDecided(db, ConsentPurpose.Starters, given: true);
        return await asking.PageAsync(db.Participants.OrderBy(one => one.Code).ThenBy(one => one.Id)
            .Select(one => new ApiParticipant(one.Id, one.Code, one.Team.Name, one.Status, one.Study!.Name, one.Site!.Name, agreed.Contains(one.Id))));
    }

    private static async Task<Listing<ApiSession>> SessionsAsync([AsParameters] Asking asking, Guid? participant)
    {
        await using var db = asking.Open();
        var sessions = await asking.PageAsync(db.Sessions.If(participant, one => one.ParticipantId == participant).OrderBy(one => one.StartedAt).ThenBy(one => one.Id));
        var ids = sessions.Items.Select(session => session.Id).ToList();
        var runs = (await db.Runs.Where(run => ids.Contains(run.SessionId) && !run.Excluded).Select(run => new { run.SessionId, run.SummaryJson }).ToListAsync())
            .ToLookup(run => run.SessionId, run => StoredJson.Read<RunSummary>(run.SummaryJson));
        return new(sessions.Total, [.. sessions.Items.Select(session => new ApiSession(
            session.Id,
            session.ParticipantId,
            session.StartedAt,
            runs[session.Id].Count(),
            runs[session.Id].Sum(run => run.Seconds),
            runs[session.Id].Any(run => run.Simulated),
            ApiScore.Of(RunScore.Sum(runs[session.Id].Select(run => run.Score)))))]);
    }

    private static async Task<Listing<ApiRun>> RunsAsync([AsParameters] Asking asking, Guid? participant, Guid? session)
    {
        await using var db = asking.Open();
        // Sorting ids alone keeps every run's JSON out of the sort.
        var page = await asking.PageAsync(db.Runs.If(participant, run => run.ParticipantId == participant).If(session, run => run.SessionId == session)
            .OrderBy(run => run.StartedAt).ThenBy(run => run.Id).Select(run => run.Id));
        var runs = await db.Runs.Where(run => page.Items.Contains(run.Id)).OrderBy(run => run.StartedAt).ThenBy(run => run.Id).ToListAsync();
        return new(page.Total, runs.ConvertAll(Describe));
    }

    private static async Task<Results<Ok<ApiRun>, NotFound>> RunAsync(Guid id, ClaimsPrincipal person, PortalData data)
    {
        await using var db = data.OpenFor(person);
        return await db.Runs.SingleOrDefaultAsync(run => run.Id == id) is { } run ? TypedResults.Ok(Describe(run)) : TypedResults.NotFound();
    }

    private static async Task<Listing<ApiDecoder>> DecodersAsync([AsParameters] Asking asking, Guid? participant)
    {
        await using var db = asking.Open();
        return await asking.PageAsync(db.Decoders.If(participant, one => one.ParticipantId == participant).OrderBy(one => one.CreatedAt).ThenBy(one => one.Id)
            .Select(one => new ApiDecoder(one.Id, one.ParticipantId, one.Origin, one.Recipe, one.Classes, one.CreatedAt)));
    }

    private static ApiRun Describe(Run run)
    {
        var summary = StoredJson.Read<RunSummary>(run.SummaryJson);
        return new(
            run.Id,
            run.ParticipantId,
            run.SessionId,
            run.StartedAt,
            run.Activity,
            run.Seconds,
            summary.Ending,
            run.Simulated,
            run.Excluded,
            run.DecoderId,
            run.Storage,
            [.. RunFiles.Of(run).Select(file => new ApiFile(file.Name, file.Length))],
            ApiScore.Of(summary.Score));
    }

    private static IQueryable<T> If<T>(this IQueryable<T> rows, Guid? given, Expression<Func<T, bool>> filter) => given is null ? rows : rows.Where(filter);

    /// <summary>Who asks, and for which page.</summary>
    internal sealed record Asking(
        ClaimsPrincipal Person,
        PortalData Data,
        [FromQuery(Name = "skip")] int Skip = 0,
        [FromQuery(Name = "take")] int Take = MostItems)
    {
        public PortalDb Open()
        {
            var db = Data.OpenFor(Person);
            db.ChangeTracker.QueryTrackingBehavior = QueryTrackingBehavior.NoTracking;
            return db;
        }

        public async Task<Listing<T>> PageAsync<T>(IQueryable<T> rows) =>
            new(await rows.CountAsync(), await rows.Skip(Math.Max(0, Skip)).Take(Math.Clamp(Take, 0, MostItems)).ToListAsync());
    }
}
