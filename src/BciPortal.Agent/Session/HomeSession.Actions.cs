using BciPortal.Activities;
using BciPortal.Contracts;
using BciPortal.Signals;
using BciPortal.Ui;

namespace BciPortal.Agent;

/// <summary>What each of the caregiver's actions does.</summary>
internal sealed partial class HomeSession
{
    private const string Review = "review";
    private const int LongestNote = 2000;

    /// <summary>Does an action, unless it does not belong on the screen that the session is on.</summary>
    public void Act(SessionAction action)
    {
        // These must not queue behind a write to the disk.
        if (Steer(action))
        {
            Changed?.Invoke();
            return;
        }

        InTurn(() =>
        {
            var training = _state.Visit?.Training == TrainingState.Working;
            if (_state.Flow.After(action) is { } next && (!training || action is SessionAction.Anywhere))
            {
                (_lastAction, _state) = (Now, _state with { Problem = null });
                Do(action, next);
            }
        });
    }

    /// <summary>The participant can no longer see the run.</summary>
    public void PageLeft()
    {
        lock (_turn)
        {
            // A run that is paused already logs no new reason, yet its participant could have resumed it by their switch.
            if (_state.Run is { } run && ActivityKinds.Applications.Contains(run.Header.Activity) && run.View().PausedFor == PauseReasons.Switch)
            {
                Alarm.Raise(PauseReasons.Page);
            }

            _state.Run?.Pause(PauseReasons.Page);
            _startPaused = true;
        }

        Changed?.Invoke();
    }

    private bool Steer(SessionAction action)
    {
        switch (action, _shown.Run)
        {
            case (SessionAction.Pause, { } run):
                run.Pause(PauseReasons.Button);
                return true;
            case (SessionAction.Resume, { } run):
                run.Resume();
                return true;
            case (SessionAction.Switch press, { } run):
                run.Switch(press.BrowserMilliseconds);
                return true;
            case (SessionAction.Press press, { } run):
                run.Press(press.Key, press.BrowserMilliseconds, press.AgoMilliseconds);
                return true;
            case (SessionAction.Timing lag, var run):
                run?.Time(lag);
                return true;
            case (SessionAction.AnswerAlarm, _):
                Alarm.Answer();
                return true;
            case (SessionAction.Imagine imagined, _):
                _amplifier.Desk.Imagined = imagined.Class;
                return true;
            case (SessionAction.PretendSensor sensor, _):
                _amplifier.Pretend(sensor.Channel, sensor.Loose);
                return true;
            default:
                return false;
        }
    }

    private void Do(SessionAction action, GuidedSession next)
    {
        switch (action)
        {
            case SessionAction.Choose choice when _store.Find(choice.ParticipantId) is not null:
                Begin(_store[choice.ParticipantId]);
                return;
            case SessionAction.SavePreferences saved:
                var preferences = StoredJson.Read<Preferences>(saved.Preferences);
                var shelf = _state.File?.Shelf ?? _store[_store.AddParticipant(saved.Name).Id];
                shelf.Records.Add(RecordKinds.Preferences, preferences);
                if (_state.File is null)
                {
                    Begin(shelf);
                    return;
                }

                break;
            case SessionAction.SetLanguage chosen:
                (_state.Settings with { Language = Words.In(chosen.Language).Language }).SaveTo(_store);
                break;
            case SessionAction.AskForHelp asked:
                (_state.File ?? (_state.Files is [var first, ..] ? first : null))?.Shelf.Records.Add(RecordKinds.Help, new HelpRequest(asked.Topic), _state.Visit?.SessionId);
                break;
            case SessionAction.Stop:
                StopWork();
                break;
            case var _ when _state is { File: { } file, Visit: { } visit }:
                if (!DoInVisit(action, file, visit))
                {
                    return;
                }

                break;
        }

        _pickerAskedFor = action is SessionAction.Back && _state.Flow.Screen == Screen.CapOn || (_pickerAskedFor && next.ParticipantId is null);
        _state = next.ParticipantId is null ? new(next, _state.Settings) : _state with { Flow = next };
    }

    /// <returns>False where the session must stay on its screen.</returns>
    private bool DoInVisit(SessionAction action, CourseFile file, Visit visit)
    {
        void Record<T>(string kind, T payload) => file.Shelf.Records.Add(kind, payload, visit.SessionId);
        switch (action)
        {
            case SessionAction.MeasureContact:
                _amplifier.Desk.MeasureContact(_state.Settings.DrySensors ? SensorContact.Dry : SensorContact.Gel);
                break;
            case SessionAction.CheckCap when _state.Flow.CapChecked:
                visit = visit with { SetUpStartedAt = Now };
                break;
            case SessionAction.AcceptCap accepted:
                if (_amplifier.Desk.Cap is not { Settled: true } cap || !(cap.GoodEnough || accepted.Anyway))
                {
                    return false;
                }

                Record(RecordKinds.SetUp, new CapSetUp(
                    Math.Round((Now - visit.SetUpStartedAt).TotalSeconds),
                    WentOnAnyway: !cap.GoodEnough,
                    [.. cap.Sensors.Where(sensor => sensor.Verdict == SensorVerdict.Bad).Select(sensor => sensor.Channel)],
                    _amplifier.Desk.Info?.Simulated ?? false,
                    _amplifier.Desk.Signature is { } signature ? StoredJson.ToElement(signature) : null));
                break;
            case SessionAction.Start:
                return StartRun(file, visit, file.Plan.Runs is [var next, ..] ? next : file.Plan.Extra);
            case SessionAction.StartOffer offer when file.Roads.Contains(offer.Activity):
                return TakeRoad(file, visit, offer.Activity);
            case SessionAction.StartOffer offer:
                return _state.Offers.FirstOrDefault(run => run.Activity == offer.Activity) is { } offered && StartRun(file, visit, offered);
            case SessionAction.StartRealRobot:
                return _state.RealRobot is { } driving && StartRun(file, visit, driving);
            case SessionAction.Train:
                return StartTraining(file, visit);
            case SessionAction.Adjust change when visit.LastDecoder is { } decoder && Math.Abs(change.Steps) <= file.Limit && CourseFile.CommandsOf(decoder).Contains(change.Class):
                Record(RecordKinds.Adjustment, new Adjustment(file.RevisionId, decoder.Id, change.Class, change.Steps));
                visit = visit with { Adjusted = true };
                break;
            case SessionAction.Rate answer:
                // Each answer is kept at once, since the lid may close before the last tap. The newest record holds.
                visit = visit with
                {
                    Rating = new(answer.Tiredness ?? visit.Rating?.Tiredness, answer.Mood ?? visit.Rating?.Mood, answer.SkinSore ?? visit.Rating?.SkinSore),
                };
                Record(RecordKinds.Rating, visit.Rating);
                break;
            case SessionAction.WriteNote note when !string.IsNullOrWhiteSpace(note.Text) && note.Text != visit.Note:
                visit = visit with { Note = note.Text[..Math.Min(note.Text.Length, LongestNote)] };
                Record(RecordKinds.Note, new CaregiverNote(visit.Note));
                break;
            case SessionAction.Close when visit is { Rating: null, LastRun: not null }:
                Record(RecordKinds.Rating, new Rating(null, null, null));
                break;
        }

        _state = _state with { Visit = visit };
        return true;
    }
}
