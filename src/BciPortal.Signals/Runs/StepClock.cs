namespace BciPortal.Signals;

/// <summary>Time in a run is the index of stored samples, so no result depends on how they arrived.</summary>
internal static class StepClock
{
    public const int StepsPerSecond = 16;

    /// <summary>How many samples are in when a step ends: ⌊k · rate / 16⌋. The first step is 1.</summary>
    public static long EndOf(long step, double sampleRateHz) => (long)Math.Floor(step * sampleRateHz / StepsPerSecond);

    /// <summary>The whole number of samples nearest to a time.</summary>
    public static long Samples(double seconds, double sampleRateHz) => (long)Math.Round(seconds * sampleRateHz);
}
