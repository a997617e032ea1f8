namespace BciPortal.Signals.Tests;

/// <summary>What a guard did over a whole recording.</summary>
internal sealed record GuardedRun(Recording Repaired, IReadOnlyList<GuardedRun.Step> Steps)
{
    /// <summary>The share of the steps with an artefact in the second before them.</summary>
    public double HeldShare => Enumerable.Range(0, Steps.Count).Average(step => Held(step) ? 1 : 0);

    public static GuardedRun Of(Recording recording, IReadOnlyCollection<string>? alwaysRebuild = null, int blockSamples = 4096)
    {
        SensorGuard guard = new(recording.Channels, recording.SampleRateHz, alwaysRebuild);
        var (channels, repaired) = (recording.Channels.Count, new float[recording.Samples.Length]);
        List<Step> steps = [];
        for (var from = 0; from < recording.SampleCount;)
        {
            var end = StepClock.EndOf(steps.Count + 1, recording.SampleRateHz);
            var to = (int)Math.Min(Math.Min(end, from + blockSamples), recording.SampleCount);
            guard.Process(recording.Samples.Span[(from * channels)..(to * channels)], repaired.AsSpan((from * channels)..(to * channels)));
            if ((from = to) == end)
            {
                guard.Step();
                steps.Add(new(guard.Sensors, guard.Artefact, guard.TooManyFailed));
            }
        }

        return new(recording with { Samples = repaired }, steps);
    }

    public Step At(double seconds) => Steps[(int)(seconds * StepClock.StepsPerSecond) - 1];

    public bool Held(int step) => Enumerable.Range(step - 15, 16).Any(earlier => earlier >= 0 && Steps[earlier].Artefact);

    public sealed record Step(IReadOnlyList<SensorState> Sensors, bool Artefact, bool Paused)
    {
        public IEnumerable<string> Rebuilt => Sensors.Where(sensor => sensor.Rebuilt).Select(sensor => sensor.Channel);
    }
}
