using System.Collections.Concurrent;
using BciPortal.Contracts;
using BciPortal.Data;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;

namespace BciPortal.Server.Tests;

public sealed class LogTests
{
    private static CancellationToken Cancel => TestContext.Current.CancellationToken;

    [Fact]
    public async Task EvenAtTheirMostTalkativeNeitherLogHoldsANameATextOrAToken()
    {
        using Listener listener = new();
        await using var portal = await TestPortal.StartAsync(configure: options => options with
        {
            RunsJobs = false,
            ConfigureServices = services => services.AddLogging(logs => logs.ClearProviders().AddProvider(listener).SetMinimumLevel(LogLevel.Trace)),
        });
        await using var home = await Household.AddAsync(portal);
        var (link, token) = (await Visitor.LinkAsync(portal, Roles.Expert), home.Laptop.Enrolment.Token);
        var code = await portal.Setup.AddEnrolmentCodeAsync(Household.Words, portal.TeamId);
        await using var db = portal.Host.Data.Open(Access.Of(await portal.PersonAsync(Roles.Expert)));
        var apiToken = await ApiTokens.AddAsync(db, Household.Words);

        // What goes right, and then what goes wrong with each kind of secret in it.
        using Visitor expert = new(portal.Url);
        await expert.SignInAsync("expert@example.org", Household.Words);
        await expert.ChoosePasswordAsync(link);
        await expert.OpenAsync(link);
        foreach (var page in new[] { "", "/live", "/progress", "/progress.pdf", "/prescription" })
        {
            await expert.OpenAsync($"participants/{home.Id}{page}");
        }

        using var script = await LimitsTests.WithTokenAsync(portal, apiToken);
        await LimitsTests.StatusAsync(script.GetAsync($"api/runs?participant={Household.Words}", Cancel));
        await LimitsTests.StatusAsync(script.PostAsync($"{Protocol.ControlPath}/negotiate", null, Cancel));
        using StringContent broken = new($"{{\"code\":\"{code}\",\"previousToken\":[\"{token}\"]}}", null, "application/json");
        await LimitsTests.StatusAsync(script.PostAsync(Protocol.EnrolPath, broken, Cancel));
        using FormUrlEncodedContent forged = new([KeyValuePair.Create("Password", Visitor.Password), KeyValuePair.Create("_handler", "welcome")]);
        await LimitsTests.StatusAsync(script.PostAsync(link, forged, Cancel));
        await using (var hub = await home.Laptop.ConnectAsync())
        {
            await hub.PutRecords(new([new(Guid.NewGuid(), home.Id, null, RecordKinds.Note, default, $"{{\"text\":[\"{Household.Words}\"]}}")]));
            await hub.OfferRun(new($"{{\"sharing\":\"{Household.Words}\"}}", "{}", null));
            await Record.ExceptionAsync(() => hub.FetchHistory(new(home.Id, -1)));
        }

        db.AddWork(WorkKinds.RunStored, "no run", home.Id);
        await db.SaveChangesAsync(Cancel);
        await portal.Get<WorkRunner>().RunAllAsync(Cancel);

        // The laptop's own folder, now under a real agent, which sends a note and then loses its portal.
        await home.Laptop.StopAsync();
        home.Laptop.Store[home.Id].Records.Add(RecordKinds.Note, new CaregiverNote($"Later {Household.Words}"));
        home.Laptop.Store.Dispose();
        var address = $"http://127.0.0.1:{LoggedProcess.FreePort()}";
        await using var agent = await RealHost.StartAsync(["agent", "--data", home.Laptop.Folder, "--urls", address], ("Logging__LogLevel__Default", "Trace"));
        await TestPortal.UntilAsync(() => db.Records.AnyAsync(record => record.Json.Contains("Later"), Cancel));
        await expert.Client.GetStringAsync(address, Cancel);
        await portal.StopAsync();
        await SyncTests.UntilAsync(() => agent.Output.Contains("The link to the portal ended", StringComparison.Ordinal));

        var log = string.Join('\n', [.. listener.Lines, agent.Output]);
        Assert.Contains("failed", log, StringComparison.Ordinal);
        Assert.All(
            [Household.FirstName, Household.Words, "<img", "The expert", "expert@example.org", Visitor.Password, link.Split('/')[^1], token, apiToken, code],
            secret => Assert.Empty(log.Split('\n').Where(line => line.Contains(secret, StringComparison.OrdinalIgnoreCase)).Take(3)));
    }

    private sealed class Listener : ILoggerProvider, ILogger
    {
        public ConcurrentQueue<string> Lines { get; } = new();

        public ILogger CreateLogger(string categoryName) => this;

        public IDisposable? BeginScope<TState>(TState state)
            where TState : notnull => null;

        public bool IsEnabled(LogLevel logLevel) => true;

        public void Log<TState>(LogLevel logLevel, EventId eventId, TState state, Exception? exception, Func<TState, Exception?, string> formatter) =>
            Lines.Enqueue($"{formatter(state, exception)} {exception}");

        public void Dispose()
        {
        }
    }
}
