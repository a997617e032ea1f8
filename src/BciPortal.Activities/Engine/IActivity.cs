using System.Text.Json.Serialization;
using BciPortal.Signals;

namespace BciPortal.Activities;

/// <summary>
/// What the participant does in a run: a state machine that knows no time but the sample index. It tells what
/// happened by adding to the log. A <see cref="LogKinds.Feedback"/> entry also resets the decision rule.
/// </summary>
internal interface IActivity
{
    bool Finished { get; }

    /// <summary>Whether the decision rule gathers evidence now.</summary>
    bool Listening { get; }

    /// <summary>The class that a participant who follows the activity imagines now.</summary>
    string Goal { get; }

    /// <summary>Whether the rule may tune itself now, by <see cref="Intended"/>.</summary>
    bool Tunes => false;

    /// <summary>How it tunes; null for the published steps.</summary>
    Decoding.SelfTuningSettings? Tuner => null;

    /// <summary>The command that would be true now: <c>rest</c> where none is wanted, and null where any is.</summary>
    string? Intended => Goal;

    /// <summary>The class that a decoder which learns is told for this moment; null where it is not known.</summary>
    string? Taught => null;

    /// <summary>Whether the participant's switch is the activity's to use; otherwise it pauses the run.</summary>
    bool TakesSwitch => false;

    /// <summary>What the next run starts from: immutable, and storable as JSON. See <see cref="ActivityLog.Carry"/>.</summary>
    object? Carried => null;

    /// <summary>Sees the raw, interleaved samples before the tick that follows them.</summary>
    void Sense(ReadOnlySpan<float> samples)
    {
    }

    /// <summary>Told at each step in which it listens how near the nearest command is, from 0 to 1.</summary>
    void Hear(double evidence)
    {
    }

    /// <summary>A key or the switch. The engine has logged it, so a replay presses it again.</summary>
    void Press(long sample, string key, List<LogEntry> log)
    {
    }

    /// <summary>The same with its whole entry, whose <c>Length</c> says how many samples earlier the key went down.</summary>
    void Press(LogEntry press, List<LogEntry> log) => Press(press.Sample, press.Label ?? "", log);

    /// <summary>The page has measured its lag; see <see cref="ActivityLog.Clock"/>.</summary>
    void Clock(LogEntry lag)
    {
    }

    /// <summary>Told while it <see cref="Tunes"/> whether the tuner is at work, or content for now.</summary>
    void HearTuner(bool active)
    {
    }

    /// <summary>What a rule that answers at a steady pace has concluded, rest included.</summary>
    void Output(long sample, string output, List<LogEntry> log)
    {
    }

    /// <summary>Lets everything happen that is due up to and including a sample.</summary>
    void Tick(long sample, List<LogEntry> log);

    void Command(long sample, string command, List<LogEntry> log);

    /// <summary>A cue from a replayed file. An activity that sets its own cues ignores it.</summary>
    void Cue(long sample, ScriptedCue cue, List<LogEntry> log)
    {
    }

    /// <summary>Voids the trial in progress; no tick comes until <see cref="Resume"/>.</summary>
    void Interrupt(long sample, List<LogEntry> log);

    void Resume(long sample);

    /// <param name="evidence">Each class's way to its threshold, from 0 to 1.</param>
    ActivityView View(long sample, Func<string, double> evidence);
}

/// <param name="Length">The samples in which the command may come.</param>
/// <param name="Persistent">Whether a rest goes on after a false command, as it does between a file's trials.</param>
internal sealed record ScriptedCue(string Class, long Length, bool Persistent = false);

/// <summary>What all activities' settings in <c>run.json</c> have in common.</summary>
internal record ActivitySettings
{
    /// <summary>Whether the decoder adapts during the run.</summary>
    public bool Adapt { get; init; } = true;

    /// <summary>Whether the rule tunes its thresholds and dwell times, in an activity that knows the intended command.</summary>
    public bool SelfTuning { get; init; }
}

/// <summary>All that a page needs to draw an activity, at home or far away.</summary>
[JsonPolymorphic(TypeDiscriminatorPropertyName = "kind")]
[JsonDerivedType(typeof(TrialView), "trials")]
[JsonDerivedType(typeof(UncuedView), "uncued")]
[JsonDerivedType(typeof(ApplicationView), "application")]
[JsonDerivedType(typeof(TwitchView), "twitch")]
[JsonDerivedType(typeof(MazeView), "maze")]
[JsonDerivedType(typeof(HandView), "hand")]
[JsonDerivedType(typeof(LightsView), "lights")]
[JsonDerivedType(typeof(RhythmView), "rhythm")]
public abstract record ActivityView;
