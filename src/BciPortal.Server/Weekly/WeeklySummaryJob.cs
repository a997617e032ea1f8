using BciPortal.Data;
using BciPortal.Signals;
using Microsoft.EntityFrameworkCore;

namespace BciPortal.Server;

/// <summary>
/// Sums up each active participant's finished weeks. It runs daily and goes back a month, because a laptop that was
/// offline sends a week's runs late, and a portal that was off misses a Monday.
/// </summary>
internal sealed class WeeklySummaryJob(PortalData data) : IWorkHandler
{
    public const string Name = "weekly-summary";

    private const int WeeksRevisited = 4;

    public string Kind => Name;

    public TimeSpan? Every => TimeSpan.FromDays(1);

    public async Task RunAsync(PendingWork work, CancellationToken cancellation)
    {
        await using var db = data.OpenForSystem();
        var mondays = Enumerable.Range(1, WeeksRevisited).Select(back => WeekFigures.MondayOf(db.Now).AddDays(-7 * back)).ToList();
        foreach (var id in await db.Participants.Where(one => one.Status == ParticipantStatus.Active).Select(one => one.Id).ToListAsync(cancellation))
        {
            // Remaking the overview on the way brings one that an older version wrote up to date.
            if (await ParticipantOverview.RefreshAsync(db, id, cancellation) is not { Sessions: [var first, ..] } history)
            {
                continue;
            }

            var rows = await db.Set<WeeklySummary>().Where(row => row.ParticipantId == id && mondays.Contains(row.Monday)).ToListAsync(cancellation);
            foreach (var monday in mondays.Where(monday => monday >= WeekFigures.MondayOf(first.StartedAt)))
            {
                var row = rows.Find(known => known.Monday == monday) ?? db.Add(new WeeklySummary { Monday = monday, ParticipantId = id }).Entity;
                row.Json = StoredJson.Write(WeekFigures.Of(history, monday));
            }

            await db.TrySaveAsync(cancellation);
            db.ChangeTracker.Clear();
        }
    }
}
