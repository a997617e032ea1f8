using BciPortal.Activities;
using BciPortal.Ui;

namespace BciPortal.Agent;

/// <summary>Turns the session's state into what its screens show. It runs for every frame, so it reads no file.</summary>
internal static class SessionViews
{
    public static SessionView Of(SessionState state, Amplifier amplifier, PortalLink? link, DateTimeOffset now)
    {
        var (screen, file, visit) = (state.Flow.Screen, state.File, state.Visit);
        var run = state.Run?.View();
        run = run is not null && state.Robot is { Pilot.HasRanges: false } ? run with { RobotMissing = true } : run;
        var showsCap = screen == Screen.CapCheck || run?.PausedFor is PauseReasons.Sensors or PauseReasons.Amplifier;
        return new(screen, state.Settings.Language, amplifier.View(), Help(state, link))
        {
            Rehearsal = link is null,
            ReadAloud = state.Settings.ReadAloud,
            DrySensors = state.Settings.DrySensors,
            People = screen == Screen.Who ? [.. state.Files.Select(known => new PersonCard(known.Shelf.Participant.Id, NameOf(known), known.Standing.Stage))] : [],
            Person = file is null ? null : new(NameOf(file), file.Preferences, Journey(file)),
            Cap = showsCap ? amplifier.Desk.Cap : null,
            Traces = showsCap ? amplifier.Desk.Traces() : null,
            Plan = screen is Screen.Plan or Screen.Between && file is not null ? Plan(state, file, amplifier.Desk.Info?.Simulated ?? false) : null,
            Run = run,
            Result = screen == Screen.Between && file is not null && visit is { LastRun: { } last } ? Result(file, visit, last, now) : null,
            Rating = visit?.Rating,
            Note = visit?.Note,
            Sync = screen == Screen.Done && file is not null ? Sync(file, link) : SyncState.LocalOnly,
            Problem = state.Problem,
        };
    }

    private static string NameOf(CourseFile file) => file.Shelf.Participant.Name ?? file.Shelf.Participant.Code;

    private static JourneyView Journey(CourseFile file) => new(
        file.Standing.Stage,
        file.Prescription.CalibrationRuns - file.Standing.CalibrationRunsLeft,
        file.Prescription.CalibrationRuns,
        Practising: file.Practised is not null,
        Math.Min(file.Standing.GoodSessionsInARow, Course.SessionsToOpenApplications),
        file.Standing.DrivingOpen,
        Simulated: file.Simulated && file.Facts.Runs.Count > 0);

    private static PlanView Plan(SessionState state, CourseFile file, bool simulated)
    {
        var (plan, training) = (file.Plan, state.Visit?.Training ?? TrainingState.None);
        training = training == TrainingState.Working || !plan.NeedsDecoder ? training
            : file.Prescription.AllowLocalDecoder ? TrainingState.Offered
            : TrainingState.WaitingForTeam;
        return new(
            [.. plan.Runs.Select(run => new PlannedRunView(run.Activity, Math.Max(1, (int)Math.Round(run.Seconds / 60))))],
            plan.Done,
            ExtraAllowed: plan.Extra is not null,
            plan.OutOfTime,
            training)
        {
            TrainingProgress = state.TrainingProgress,
            Commands = CourseFile.CommandsOf(file.Paradigm is { } paradigm ? paradigm.Decoder : file.Practised),
            Paradigm = file.Paradigm?.Activity,
            ExpertNote = file.Prescription.Note,
            NotCounted = simulated && !file.Simulated,
            Offers = [.. state.Offers.Select(run => run.Activity), .. file.Roads],
            RealRobot = state.RealRobot is not null,
        };
    }

    private static ResultView Result(CourseFile file, Visit visit, RunSummary last, DateTimeOffset now)
    {
        // After a push, the last run's decoder is no longer the one that would be adjusted.
        List<Difficulty> commands = visit.LastDecoder is { } decoder && decoder.Id == file.Practised?.Id && ActivityKinds.ParadigmOf(last.Activity) is null && file.Limit > 0
            ? [.. CourseFile.CommandsOf(decoder).Select(command => new Difficulty(command, file.StepsOf(decoder, command)))]
            : [];
        var weaker = visit.Adjusted ? null : last.Score.WeakerClass;
        var fix = commands.Find(command => command.Class == weaker && command.Steps > -file.Limit) is { } weak ? new(weak.Class, weak.Steps - 1)
            : weaker is not null && commands.Find(command => command.Class != weaker && command.Steps < file.Limit) is { } strong ? new(strong.Class, strong.Steps + 1)
            : (SessionAction.Adjust?)null;
        return new(last, (int)Math.Max(0, Math.Ceiling((visit.RestUntil - now).TotalSeconds)), commands, file.Limit, fix)
        {
            DistanceRatio = ApplicationScores.DistanceRatio(last, file.Facts.Runs),
        };
    }

    private static SyncState Sync(CourseFile file, PortalLink? link) => link?.State switch
    {
        null or LinkState.NotEnrolled or LinkState.Revoked => SyncState.LocalOnly,
        _ when file.Shelf.AllSent => SyncState.Sent,
        LinkState.Connected => SyncState.Sending,
        _ => SyncState.Offline,
    };

    private static HelpView Help(SessionState state, PortalLink? link)
    {
        var participant = (state.File ?? (state.Files is [var first, ..] ? first : null))?.Shelf.Participant;
        if (link is null || participant is null || link.State is LinkState.NotEnrolled or LinkState.Revoked)
        {
            return new(HelpState.NoTeam, [], participant?.TeamPhone);
        }

        var asked = state.HelpRequest is not { } request ? HelpState.NotAsked : link.HasArrived(request) ? HelpState.Arrived : HelpState.Waiting;
        return new(asked, link.AvailableFor(participant.Id), participant.TeamPhone);
    }
}
