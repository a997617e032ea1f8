namespace BciPortal.Signals;

/// <summary>What a decoder gave at every step of a run. Index 0 is step 1.</summary>
/// <param name="Probabilities">All classes of the first step, then of the second, and so on.</param>
internal sealed record StepSeries(double SampleRateHz, IReadOnlyList<string> Classes, float[] Probabilities, StepState[] States)
{
    public int Count => States.Length;

    public ReadOnlySpan<float> this[int index] => Probabilities.AsSpan(index * Classes.Count, Classes.Count);

    public long EndOf(int index) => StepClock.EndOf(index + 1, SampleRateHz);
}
