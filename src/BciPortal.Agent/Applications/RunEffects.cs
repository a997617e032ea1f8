using BciPortal.Activities;
using BciPortal.Formats;
using BciPortal.Signals;

namespace BciPortal.Agent;

/// <summary>What a run does beyond its folder: outputs, the alarm and a real robot. It follows the log, and never waits.</summary>
/// <param name="carry">Asks for the activity's state to be saved.</param>
internal sealed class RunEffects(RunHeader header, CommandOutputs outputs, Alarm alarm, RobotPilot? robot, Action carry) : IRunSink
{
    /// <summary>Half a minute in which no step counted.</summary>
    private const int StepsToAlarm = 30 * StepClock.StepsPerSecond;

    /// <summary>Longer than a blink holds the decoder.</summary>
    private const int StepsToBrake = 3 * StepClock.StepsPerSecond;

    private readonly bool _dependsOnIt = ActivityKinds.Applications.Contains(header.Activity);
    private string? _open;
    private bool _paused;
    private long _steps;
    private int _unusable;

    /// <summary>The commands of a private run spell its text, so they go out only while they are meant for other programs.</summary>
    private bool MaySend => !_paused && (header.Sharing == Sharing.Full || _open == ApplicationNames.Computer);

    public void Step(StepState state, ReadOnlySpan<float> probabilities)
    {
        (_steps, _unusable) = (_steps + 1, state == StepState.Ready || _paused ? 0 : _unusable + 1);
        if (_unusable < StepsToBrake)
        {
            robot?.SignalCame();
        }

        if (_unusable == StepsToAlarm && _dependsOnIt)
        {
            alarm.Raise(Alarm.Disturbed);
        }

        if (MaySend)
        {
            outputs.Probabilities(StepClock.EndOf(_steps, header.Eeg.SampleRateHz) / header.Eeg.SampleRateHz, state, header.Classes, probabilities);
        }
    }

    public void Log(LogEntry entry)
    {
        switch (entry)
        {
            case { Kind: LogKinds.Command, Class: { } command } when MaySend:
                outputs.Command(entry.Sample / header.Eeg.SampleRateHz, command);
                break;
            case { Kind: ApplicationLog.Send, Label: { } command }:
                outputs.PressKeyOf(command);
                break;
            case { Kind: ApplicationLog.Open }:
                _open = entry.Label;
                break;
            case { Kind: ApplicationLog.Call }:
                alarm.Raise(Alarm.Call);
                break;
            case { Kind: LogKinds.Pause or LogKinds.Resume }:
                _paused = entry.Kind == LogKinds.Pause;
                if (_dependsOnIt && entry.Reason is PauseReasons.Sensors or PauseReasons.Amplifier or PauseReasons.Page)
                {
                    alarm.Raise(entry.Reason);
                }

                break;
            case { Kind: ApplicationLog.Motion }:
                robot?.Go(_open == ApplicationNames.RealRobot && entry.Label == ApplicationLog.Go);
                break;
            case { Kind: ApplicationLog.Pace }:
                robot?.Creep(entry.Label == ApplicationLog.Creep);
                break;
            case { Kind: ApplicationLog.Steer }:
                robot?.Steer(entry.Label == Intent.Left ? Side.Left : Side.Right);
                break;
            case { Kind: ActivityLog.Carry }:
                carry();
                break;
        }
    }
}
