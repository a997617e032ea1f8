using BciPortal.Activities;
using BciPortal.Data;
using BciPortal.Signals;
using Microsoft.EntityFrameworkCore;

namespace BciPortal.Server;

/// <summary>What lists show of a participant. Nothing in it depends on the time of day, so it only changes with the records.</summary>
internal sealed record ParticipantOverview
{
    public Stage Stage { get; init; }

    public string? Goal { get; init; }

    public string? GoalText { get; init; }

    public bool Simulated { get; init; }

    /// <summary>The expert's note to the caregiver.</summary>
    public string? Note { get; init; }

    public IReadOnlyList<DateTimeOffset> Sessions { get; init; } = [];

    /// <summary>Of each session that had feedback.</summary>
    public IReadOnlyList<SessionControl> Control { get; init; } = [];

    public IReadOnlyList<Alert> Alerts { get; init; } = [];

    public static ParticipantOverview Of(ParticipantHistory history) => new()
    {
        Stage = history.Standing.Stage,
        Goal = history.Preferences.Goal,
        GoalText = history.Preferences.GoalText,
        Simulated = history.Simulated,
        Note = history.Prescription.Note,
        Sessions = [.. history.Sessions.Select(session => session.StartedAt)],
        Control = [.. history.Control.Select(point => new SessionControl(Math.Round(point.Youden, 4), history.Sessions[point.Session - 1].Score.Hits, point.Count))],
        Alerts = [.. AlertRules.In(history)],
    };

    /// <summary>Remakes the stored overview, and gives the history that it was made from.</summary>
    public static async Task<ParticipantHistory?> RefreshAsync(PortalDb db, Guid participantId, CancellationToken cancellation = default)
    {
        while (true)
        {
            var row = await db.Set<Overview>().SingleOrDefaultAsync(overview => overview.ParticipantId == participantId, cancellation);
            var readAt = db.Now;
            if (await ParticipantHistory.LoadAsync(db, participantId, cancellation) is not { } history)
            {
                return null;
            }

            row ??= db.Add(new Overview { ParticipantId = participantId }).Entity;
            (row.ReadAt, row.Json) = (readAt, StoredJson.Write(Of(history)));
            if (await db.TrySaveAsync(cancellation))
            {
                db.Entry(row).State = EntityState.Detached;
                return history;
            }
        }
    }
}

internal readonly record struct SessionControl(double Youden, int Hits, int Trials);
