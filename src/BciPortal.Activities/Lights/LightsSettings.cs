namespace BciPortal.Activities;

/// <summary>The five-lights task, for spike trains.</summary>
internal sealed record LightsSettings : ActivitySettings
{
    /// <summary>The trials of a test run.</summary>
    public int Trials { get; init; } = 40;

    /// <summary>The trials of a calibration run, in which each press is cued and the light follows the cue.</summary>
    public int TrainingTrials { get; init; } = 100;

    /// <summary>Whether the Markov filter weighs each state by the one before.</summary>
    public bool Filter { get; init; } = true;

    /// <summary>Whether training at home takes the empirical way to probabilities, rather than Platt's.</summary>
    public bool Empirical { get; init; }

    /// <summary>From the lamp's lighting until presses move it.</summary>
    public double WaitSeconds { get; init; } = 2;

    /// <summary>How long the light must rest in the centre.</summary>
    public double HoldSeconds { get; init; } = 1;

    /// <summary>The time in which it must get there.</summary>
    public double TimeoutSeconds { get; init; } = 10;

    /// <summary>Set when a replayed file gives the presses: how many trials it holds.</summary>
    public int? ScriptedCues { get; init; }

    public bool IsUsable() => this is { Trials: >= 1 and <= 1000, TrainingTrials: >= 10 and <= 1000, ScriptedCues: null }
        and { WaitSeconds: >= 0.5 and <= 60, HoldSeconds: >= 0.25 and <= 60, TimeoutSeconds: >= 1 and <= 600 };

    public double ExpectedSeconds(bool training) => (training ? TrainingTrials : Trials) * (WaitSeconds + HoldSeconds + 6);
}
