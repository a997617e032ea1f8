using System.Runtime.CompilerServices;

namespace BciPortal.Signals;

/// <summary>The covariance of one frequency band over the latest steps. Each step's products are computed once.</summary>
internal sealed class SlidingCovariance(int channels, double lowHz, double highHz, double sampleRateHz, int windowSteps)
{
    private readonly BandPass _filter = new(channels, lowHz, highHz, sampleRateHz);
    private readonly int _width = Lanes.Width(channels);
    private readonly float[] _filtered = new float[((int)(sampleRateHz / StepClock.StepsPerSecond) + 1) * Lanes.Width(channels)];

    // Summed afresh at each reading: a running sum would carry an artefact's rounding error for ever.
    private readonly float[] _scatters = new float[windowSteps * channels * Lanes.Width(channels)];
    private readonly int[] _counts = new int[windowSteps];
    private int _next;
    private int _samples;

    /// <summary>Takes one step's samples, in rows of <see cref="Lanes.Width"/>.</summary>
    public void Step(ReadOnlySpan<float> block)
    {
        _filter.Process(block, _filtered);
        _samples += (block.Length / _width) - _counts[_next];
        _counts[_next] = block.Length / _width;
        Lanes.MultiplyTransposed(_filtered, _filtered, _scatters.AsSpan(_next * channels * _width), channels, _counts[_next], _width);
        _next = (_next + 1) % windowSteps;
    }

    /// <summary>Writes the covariance in µV². It is valid once a whole window was stepped through.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Read(Span<float> covariance)
    {
        covariance.Clear();
        for (var step = 0; step < windowSteps; step++)
        {
            Vectorised.Add(_scatters.AsSpan(step * covariance.Length, covariance.Length), 1f / _samples, covariance);
        }
    }

    public void Reset() => _filter.Reset();
}
