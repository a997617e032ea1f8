using BciPortal.Activities;
using BciPortal.Signals;
using BciPortal.Sources;
using BciPortal.Ui;

namespace BciPortal.Agent;

/// <summary>The session's long work, a run or a training, which goes on between turns.</summary>
internal sealed partial class HomeSession
{
    private Task _work = Task.CompletedTask;
    private CancellationTokenSource? _cancelWork;
    private bool _startPaused;

    private bool StartRun(CourseFile file, Visit visit, PlannedRun? planned)
    {
        var source = _amplifier.Source;
        var problem = file.Shelf.Participant.Status == "withdrawn" ? new("participant-withdrawn")
            : planned is null ? new("daily-limit")
            : source is null ? _amplifier.Problem ?? new("amplifier-connecting")
            : ActivityKinds.ParadigmOf(planned.Activity) is not null && file.Paradigm?.Fault(source.Info) is { } unfit ? unfit
            : file.DecoderFor(planned) is { } decoder && PrescriptionCheck.Fault(decoder, source.Info) is not null ? new Reason("cap-does-not-fit")
            : null;
        if (problem is not null || planned is null || source is null)
        {
            _state = _state with { Problem = problem };
            return false;
        }

        (_startPaused, _state) = (false, _state with { Visit = visit with { Training = TrainingState.None } });
        return StartWork(cancellation => ConductAsync(file, RunOrder.Scripted(planned, source), source, visit.SessionId, cancellation));
    }

    /// <summary>Switches the day's plan, and starts the maze or the hand if nothing else must come first.</summary>
    private bool TakeRoad(CourseFile file, Visit visit, string road)
    {
        visit = visit with { Road = road == ActivityKinds.Online ? null : road, Training = TrainingState.None };
        file = new(file.Shelf, _amplifier.Desk.Info, _options.Time, visit.Road);
        _state = _state with { Visit = visit, Flow = _state.Flow with { Screen = Screen.Plan } };
        return file.Plan.Runs is [var next, ..] && next.Activity == visit.Road && StartRun(file, visit, next);
    }

    private async Task ConductAsync(CourseFile file, PlannedRun planned, ISource source, Guid sessionId, CancellationToken cancellation)
    {
        var (shelf, decoder) = (file.Shelf, file.DecoderFor(planned));
        (RunOrder? order, Reason? problem) = (null, null);
        try
        {
            var failed = _amplifier.Desk.Cap?.Sensors.Where(sensor => sensor.HasFailed).Select(sensor => sensor.Channel) ?? [];
            var running = decoder is null || file.Prescription.LockAdaptation ? decoder : HomeTrainer.Refit(shelf, decoder, failed, sessionId, cancellation);
            cancellation.ThrowIfCancellationRequested();
            var settled = RunOrder.For(file, planned, running, source.Info, sessionId, Now, _options.Seeds.Next());
            var folder = shelf.Runs.NewFolder(settled.Header.RunId);
            order = settled;
            await AttendAsync(file, order, folder, source, cancellation);
        }
        catch (Exception failure)
        {
            problem = failure is OperationCanceledException ? null : Explain(failure);
        }

        InTurn(() =>
        {
            (_lastAction, _state) = (Now, _state with { Run = null, Robot = null, Problem = problem, Flow = _state.Flow with { Screen = Screen.Plan } });
            // The menu has no end of its own, so unless someone stopped it, the participant is alone with no way to call.
            if (!cancellation.IsCancellationRequested && (planned.Activity == ActivityKinds.Menu || (problem is not null && ActivityKinds.Applications.Contains(planned.Activity))))
            {
                Alarm.Raise(Alarm.Ended);
            }

            if (order is not null && shelf.Runs.Close(order.Header.RunId) is { } stored)
            {
                var rest = Now.AddSeconds((planned.Settings as HandSettings)?.RestSeconds ?? file.Prescription.RestSeconds);
                _state = _state with
                {
                    Flow = _state.Flow.RunEnded(),
                    Visit = _state.Visit! with { LastRun = stored.Summary, LastDecoder = decoder, Adjusted = false, RestUntil = rest },
                };
                HomeAccess.AdoptTwitch(shelf, order.Header, stored.Summary);
                ForgetOldRuns();
            }
        });
    }

    private void Attach(LiveRun run, ISource source, CancellationToken cancellation)
    {
        _state = _state with { Run = run };
        if (cancellation.IsCancellationRequested)
        {
            run.Stop();
            return;
        }

        if (_startPaused)
        {
            run.Pause(PauseReasons.Page);
        }

        _amplifier.Desk.Start(run, source);
        if (_amplifier.Source is null)
        {
            run.AmplifierLost();
        }
    }

    private bool StartTraining(CourseFile file, Visit visit)
    {
        if (!file.Plan.NeedsDecoder || !file.Prescription.AllowLocalDecoder)
        {
            return false;
        }

        _state = _state with { Visit = visit with { Training = TrainingState.Working }, TrainingProgress = 0 };
        Progress<double> progress = new(share => InTurn(() => _state = _state with { TrainingProgress = Math.Max(share, _state.TrainingProgress) }));
        return StartWork(cancellation =>
        {
            (var outcome, Reason? problem) = (TrainingState.None, null);
            try
            {
                outcome = HomeTrainer.TrainFirst(file, _amplifier.Desk.Info, visit.SessionId, progress, cancellation) ? TrainingState.Succeeded : TrainingState.FellShort;
            }
            catch (Exception failure)
            {
                problem = failure is OperationCanceledException ? null : Explain(failure);
            }

            InTurn(() => _state = _state with { Visit = _state.Visit! with { Training = outcome }, Problem = problem });
            return Task.CompletedTask;
        });
    }

    private bool StartWork(Func<CancellationToken, Task> work)
    {
        if (_disposed)
        {
            return false;
        }

        _cancelWork?.Dispose();
        var cancellation = (_cancelWork = new()).Token;
        _work = Task.Run(() => work(cancellation), CancellationToken.None);
        return true;
    }

    private void StopWork()
    {
        _cancelWork?.Cancel();
        _state.Run?.Stop();
    }
}
