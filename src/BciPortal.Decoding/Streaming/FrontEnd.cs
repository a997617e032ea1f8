using BciPortal.Signals;

namespace BciPortal.Decoding;

/// <summary>Takes samples in blocks of any size.</summary>
internal interface ISampleSink
{
    /// <summary>Takes interleaved samples, never past a step's end.</summary>
    void Push(ReadOnlySpan<float> samples);

    /// <summary>Samples are missing before the next one.</summary>
    void Reset();
}

/// <summary>
/// All of a <see cref="SignalChain"/> that comes before the classifier: the guard, the choice of channels and the
/// features. It works on whole steps, so the size of the blocks cannot change a result.
/// </summary>
internal sealed class FrontEnd : ISampleSink
{
    /// <summary>Ten volts. Beyond that a value is a fault, and its square would overflow further on.</summary>
    private const float LargestMicrovolts = 1e7f;

    private readonly int _sourceChannels;
    private readonly double _sampleRateHz;
    private readonly int[] _picked;
    private readonly int _width;
    private readonly int _windowSteps;
    private readonly IFeatureStream[] _streams;
    private readonly float[] _repaired;
    private readonly float[] _block;
    private readonly float[] _lastSane;
    private int _pending;
    private int _filled;

    public FrontEnd(
        IReadOnlyList<Channel> source, double sampleRateHz, IReadOnlyList<string> channels, IReadOnlyList<string> rebuilt, IReadOnlyList<FeatureSettings> features, bool adapt)
    {
        (_sourceChannels, _sampleRateHz) = (source.Count, sampleRateHz);
        _picked = [.. channels.Select(key => SignalDemands.IndexOf(key, source))];
        _width = Lanes.Width(channels.Count);
        _windowSteps = features.Select(settings => settings.WindowSteps).DefaultIfEmpty().Max();
        _streams = [.. features.Select(settings => settings.Open(channels.Count, sampleRateHz, adapt))];
        _repaired = new float[LongestStep(sampleRateHz) * source.Count];
        _block = new float[LongestStep(sampleRateHz) * _width];
        _lastSane = new float[channels.Count];
        Guard = new(source, sampleRateHz, [.. rebuilt]);
    }

    public SensorGuard Guard { get; }

    public IReadOnlyList<IFeatureStream> Streams => _streams;

    public static int LongestStep(double sampleRateHz) => (int)(sampleRateHz / StepClock.StepsPerSecond) + 1;

    /// <summary>Lets the guard and adaptation learn from signal that came some time before the run.</summary>
    public void Prime(ReadOnlySpan<float> leadIn)
    {
        for (var step = 1; StepClock.EndOf(step, _sampleRateHz) * _sourceChannels <= leadIn.Length; step++)
        {
            Push(leadIn[((int)StepClock.EndOf(step - 1, _sampleRateHz) * _sourceChannels)..((int)StepClock.EndOf(step, _sampleRateHz) * _sourceChannels)]);
            Step();
        }

        if (!leadIn.IsEmpty)
        {
            Reset();
        }
    }

    public void Push(ReadOnlySpan<float> samples)
    {
        var count = samples.Length / _sourceChannels;
        if (samples.Length % _sourceChannels != 0 || _pending + count > LongestStep(_sampleRateHz))
        {
            throw new ArgumentException("The block ends inside a sample, or past the step's end.", nameof(samples));
        }

        Guard.Process(samples, _repaired.AsSpan(0, samples.Length));
        for (var sample = 0; sample < count; sample++, _pending++)
        {
            var from = _repaired.AsSpan(sample * _sourceChannels, _sourceChannels);
            var to = _block.AsSpan(_pending * _width, _picked.Length);
            for (var channel = 0; channel < to.Length; channel++)
            {
                var value = from[_picked[channel]];
                to[channel] = _lastSane[channel] = Math.Abs(value) <= LargestMicrovolts ? value : _lastSane[channel];
            }
        }
    }

    public StepState Step()
    {
        Guard.Step();
        var samples = _pending;
        _pending = 0;
        // What a gap left of a step is dropped, so that a window always holds whole steps.
        if (_filled < 0 || samples == 0)
        {
            _filled = 0;
            return StepState.Filling;
        }

        _filled = Math.Min(_filled + 1, _windowSteps);
        var state = _filled < _windowSteps ? StepState.Filling : Guard.Artefact ? StepState.Held : StepState.Ready;
        foreach (var stream in _streams)
        {
            stream.Step(_block.AsSpan(0, samples * _width), state);
        }

        return state;
    }

    public void Reset()
    {
        Guard.Reset();
        _filled = _pending > 0 ? -1 : 0;
        foreach (var stream in _streams)
        {
            stream.Reset();
        }
    }
}
