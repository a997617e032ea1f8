using BciPortal.Activities;
using BciPortal.Formats;
using BciPortal.Sources;
using BciPortal.Ui;

namespace BciPortal.Agent;

/// <summary>What reaches beyond a run's folder: outputs, the alarm, a real robot, and the state that a run leaves to the next.</summary>
internal sealed partial class HomeSession
{
    public CommandOutputs Outputs { get; }

    public Alarm Alarm { get; }

    public void UseOutputs(OutputSettings settings) => InTurn(() =>
    {
        settings.SaveTo(_store);
        Outputs.Use(settings);
    });

    /// <summary>For an action that came by wire. Whoever halts an application from afar leaves its user with no way to call.</summary>
    public void ActFromAfar(SessionAction action)
    {
        if (action is SessionAction.Pause or SessionAction.Stop && State.Run is { } run && ActivityKinds.Applications.Contains(run.Header.Activity))
        {
            Alarm.Raise(Alarm.Remote);
        }

        Act(action);
    }

    private OfferFacts? OffersFor(CourseFile? file) => file is null ? null : file.OfferFacts with { HasOutputs = Outputs.Settings.AnyIsOn() };

    /// <summary>Lets a run go on until it ends, with all that it sets in motion.</summary>
    private async Task AttendAsync(CourseFile file, RunOrder order, string folder, ISource source, CancellationToken cancellation)
    {
        var (shelf, header) = (file.Shelf, order.Header);
        await using var robot = order.Planned.Settings is ApplicationSettings settings && settings.Offered.Contains(ApplicationNames.RealRobot)
            ? new RosRobot(RobotSettings.Of(_store), _options.Time)
            : null;
        LiveRun? run = null;
        using NewestOnly saver = new(() => Task.Run(() => SaveCarried(shelf, header, run), CancellationToken.None), TimeSpan.Zero);
        using var owned = run = new(folder, order, _amplifier.Desk.LeadIn(), _options.Time, new RunEffects(header, Outputs, Alarm, robot?.Pilot, saver.Request));
        robot?.Pilot.Halted += () => run.Press(ApplicationLog.Halt);
        try
        {
            InTurn(() =>
            {
                _state = _state with { Robot = robot };
                Attach(run, source, cancellation);
            });
            await run.Completion;
            HomeTrainer.KeepLearnt(file, run);
        }
        finally
        {
            run.Stop();
            if (header.Sharing == Sharing.Summary)
            {
                // The last seconds of signal would otherwise leave the laptop as the next run's lead-in.
                _amplifier.Desk.StartCapCheck(EarlierCaps(shelf));
            }

            saver.Dispose();
            await saver.Completion;
        }
    }

    /// <summary>A file that cannot be deleted today must not keep anyone from training; the next visit tries again.</summary>
    private void ForgetOldRuns()
    {
        try
        {
            foreach (var shelf in _store.Shelves)
            {
                HomeAccess.ForgetOldRuns(shelf, Now);
            }
        }
        catch (Exception failure) when (StoreFolder.IsDamage(failure))
        {
            LogFailure(_logger, failure);
        }
    }

    private void SaveCarried(Shelf shelf, RunHeader header, LiveRun? run)
    {
        try
        {
            if (run?.Carried is { } state)
            {
                CarriedState.Save(shelf, header.Activity, state);
            }
        }
        catch (Exception failure) when (StoreFolder.IsDamage(failure))
        {
            InTurn(() => _state = _state with { Problem = Explain(failure) });
        }
    }
}
