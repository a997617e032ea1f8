using BciPortal.Activities;

namespace BciPortal.Server;

/// <summary>One participant's week.</summary>
/// <param name="Before">The Youden index of the week before, if it had feedback.</param>
internal sealed record WeekFigures(int Sessions, int Planned, double Seconds, RunScore Score, double? Before, double? Tiredness, bool Simulated)
{
    public static DateOnly MondayOf(DateTimeOffset time) => DateOnly.FromDateTime(time.UtcDateTime).AddDays(-(((int)time.UtcDateTime.DayOfWeek + 6) % 7));

    public static WeekFigures Of(ParticipantHistory history, DateOnly monday)
    {
        var weeks = history.Sessions.ToLookup(session => MondayOf(session.StartedAt));
        var (sessions, ratings) = (weeks[monday].ToList(), history.Ratings());
        return new(
            sessions.Count,
            Adherence.PerWeek(history.Participant),
            sessions.Sum(session => session.Seconds),
            RunScore.Sum(sessions.Select(session => session.Score)),
            RunScore.Sum(weeks[monday.AddDays(-7)].Select(session => session.Score)).Youden,
            sessions.Average(session => ratings.GetValueOrDefault(session.SessionId)?.Tiredness),
            history.Simulated);
    }
}
