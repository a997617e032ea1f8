using System.Net;
using BciPortal.Data;
using Microsoft.AspNetCore.Components.Endpoints;
using Microsoft.AspNetCore.Routing;
using Microsoft.AspNetCore.StaticAssets;
using Microsoft.EntityFrameworkCore;

namespace BciPortal.Server.Tests;

public sealed class RoleTableTests
{
    private static CancellationToken Cancel => TestContext.Current.CancellationToken;

    [Fact]
    public async Task EveryRouteHasARowAndAnswersEachCallerAsItsRowSays()
    {
        await using var provider = await TestProvider.StartAsync();
        await using var portal = await TestPortal.StartAsync(configure: options => options with { RunsJobs = false, IdentityProvider = provider.Settings });
        var rows = RoleRow.ReadAll().ToDictionary(row => RoleRow.Shape(row.Route));
        var endpoints = RoutesOf(portal.Get<EndpointDataSource>()).ToLookup(endpoint => RoleRow.Shape(endpoint.RoutePattern.RawText!));
        List<string> faults =
        [
            .. endpoints.Where(same => !rows.ContainsKey(same.Key)).Select(same => $"{same.First().RoutePattern.RawText} has no row in Security/RoleTable"),
            .. rows.Where(row => !endpoints.Contains(row.Key)).Select(row => $"{row.Value.Route} has a row, but does not exist"),
        ];
        await using var household = await Household.AddAsync(portal);

        foreach (var (number, caller) in (await CallersAsync(portal, household)).Index())
        {
            // Each comes through the proxy from an address of its own, so that their empty forms do not add up to guessing.
            using var client = caller.Client;
            client.DefaultRequestHeaders.Add("X-Forwarded-For", $"192.0.2.{number + 1}");
            foreach (var endpoint in endpoints.Where(same => rows.ContainsKey(same.Key)).SelectMany(same => same))
            {
                var row = rows[RoleRow.Shape(endpoint.RoutePattern.RawText!)];
                foreach (var method in endpoint.Metadata.GetMetadata<HttpMethodMetadata>()?.HttpMethods ?? ["GET", "POST"])
                {
                    using HttpRequestMessage request = new(new(method), row.PathWith(household.Examples));
                    using var response = await client.SendAsync(request, Cancel);
                    if (Fault(row, endpoint.Metadata.GetMetadata<ComponentTypeMetadata>() is not null, caller, household, response, await response.Content.ReadAsStringAsync(Cancel)) is { } fault)
                    {
                        faults.Add($"{method} {row.Route} as {caller.Name}: {fault} ({(int)response.StatusCode})");
                    }
                }
            }
        }

        Assert.True(faults.Count == 0, string.Join('\n', faults));

        // Each page and download about a participant has logged who saw it.
        var log = await portal.QueryAsync(db => db.AuditLog.Where(entry => entry.ParticipantId == household.Id && entry.PersonId != null).ToListAsync());
        Assert.Empty(endpoints.SelectMany(same => same).Where(endpoint => endpoint.Metadata.GetMetadata<ComponentTypeMetadata>() is not null)
            .Select(page => rows[RoleRow.Shape(page.RoutePattern.RawText!)]).Where(row => row.IsTheirs).Select(row => row.PathWith(household.Examples).Trim('/'))
            .Except(log.Where(entry => entry.Action == Viewings.Action).Select(entry => entry.Detail)));
        var members = await portal.QueryAsync(db => db.TeamMembers.Where(member => member.TeamId == portal.TeamId).Select(member => (Guid?)member.PersonId).ToListAsync());
        Assert.DoesNotContain(log, entry => entry.Action != Viewings.Refused && !members.Contains(entry.PersonId));
        Assert.Empty("participant-exported progress-downloaded bids-exported run-downloaded decoder-downloaded view-refused".Split(' ').Except(log.Select(entry => entry.Action)));
    }

    /// <summary>All but scripts, styles and pictures, which are the same for everyone.</summary>
    internal static IEnumerable<RouteEndpoint> RoutesOf(EndpointDataSource source) => source.Endpoints.OfType<RouteEndpoint>().Where(endpoint =>
        endpoint.Metadata.GetMetadata<StaticAssetDescriptor>() is null && endpoint.RoutePattern.RawText is not "{**path:file}"
        && !endpoint.RoutePattern.RawText!.Contains("_framework/resource-collection", StringComparison.Ordinal));

    private static string? Fault(RoleRow row, bool isPage, Caller caller, Household household, HttpResponseMessage response, string body)
    {
        var refused = response.StatusCode is HttpStatusCode.Unauthorized or HttpStatusCode.Forbidden
            || response.Headers.Location?.OriginalString.Contains("ReturnUrl=", StringComparison.Ordinal) == true;
        var allowed = row.Words.Contains("anyone") || caller.Needs.Any(words => words.All(row.Words.Contains));

        // An answer may repeat the address that was asked for.
        var path = row.PathWith(household.Examples);
        var shown = household.Traces.Any(trace => body.Contains(trace, StringComparison.Ordinal) && !path.Contains(trace, StringComparison.Ordinal));
        return refused == allowed ? (allowed ? "was refused" : "was let in")
            : shown && !(allowed && caller.OfTheTeam) ? "was shown the participant"
            : response.StatusCode >= HttpStatusCode.InternalServerError ? "broke"
            : isPage && body.Contains("<img src=x", StringComparison.Ordinal) ? "got someone's text as markup"
            : !allowed ? null
            : response.RequestMessage!.Method != HttpMethod.Get ? (isPage && response.StatusCode != HttpStatusCode.BadRequest ? "could post a form that no page had made" : null)
            : response.StatusCode != (row.IsTheirs && !caller.OfTheTeam && !isPage ? HttpStatusCode.NotFound : row.Status) ? "got another status"
            : caller.OfTheTeam && !shown && (row.Words.Contains("lists") || (row.IsTheirs && isPage)) ? "was not shown the participant"
            : null;
    }

    private static async Task<List<Caller>> CallersAsync(TestPortal portal, Household household)
    {
        var otherTeam = await portal.Setup.AddTeamAsync("Other team");
        await portal.Setup.AddParticipantAsync("P02", otherTeam);
        List<Caller> callers = [new("nobody", await portal.ClientAsync(), false)];
        foreach (var team in new Guid?[] { null, otherTeam })
        {
            var (own, whose) = (team is null, team is null ? "the team's" : "another team's");
            foreach (var role in Roles.All)
            {
                callers.Add(new($"{whose} {role}", await portal.ClientAsync(role, team), own, [role], ["signed-in"]));
                if (own || role == Roles.Expert)
                {
                    callers.Add(new($"the token of {whose} {role}", await WithTokenAsync(await TokenAsync(await portal.PersonAsync(role, team))), own, [role, "token"]));
                }
            }
        }

        var neighbour = await portal.Setup.AddPersonAsync("Neighbour", "neighbour@example.org", Roles.Caregiver, portal.TeamId);
        callers.Add(new("a caregiver of someone else in the team", await SignedInAsync(neighbour), false, [Roles.Caregiver], ["signed-in"]));
        callers.Add(new("the laptop", await WithTokenAsync(household.Laptop.Enrolment.Token), true, ["laptop"]));

        await using var stranger = await TestLaptop.EnrolAsync(portal, teamId: otherTeam, online: false);
        await using var revoked = await TestLaptop.EnrolAsync(portal, online: false);
        callers.Add(new("another laptop", await WithTokenAsync(stranger.Enrolment.Token), false, ["laptop"]));
        callers.Add(new("a revoked laptop", await WithTokenAsync(revoked.Enrolment.Token), false));
        await portal.QueryAsync(db => LaptopEnrolment.RevokeAsync(db, revoked.Enrolment.LaptopId));

        var leaver = await portal.Setup.AddPersonAsync(Household.Markup, "leaver@example.org", Roles.Expert, portal.TeamId);
        callers.Add(new("a removed expert", await SignedInAsync(leaver), false));
        callers.Add(new("a removed expert's token", await WithTokenAsync(await TokenAsync(leaver)), false));
        await portal.QueryAsync(db => PeopleAdministration.RemoveAsync(db, leaver));
        return callers;

        async Task<string> TokenAsync(Guid person)
        {
            await using var db = portal.Host.Data.Open(Access.Of(person));
            return await ApiTokens.AddAsync(db, Household.Markup);
        }

        Task<HttpClient> WithTokenAsync(string token) => LimitsTests.WithTokenAsync(portal, token);

        async Task<HttpClient> SignedInAsync(Guid person)
        {
            var client = await portal.ClientAsync();
            (await client.GetAsync(portal.Host.DemoSignInLink(person), Cancel)).Dispose();
            return client;
        }
    }

    /// <param name="Needs">A row lets the caller in if it has all the words of one of these.</param>
    private sealed record Caller(string Name, HttpClient Client, bool OfTheTeam, params string[][] Needs);
}
