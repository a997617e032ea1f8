using BciPortal.Signals;

namespace BciPortal.Decoding;

/// <summary>
/// Guard, then decoder: the one causal path of live use, training and scoring. It knows no cues, as in self-paced
/// use, and allocates nothing once built.
/// </summary>
internal sealed class SignalChain : ISampleSink
{
    private readonly FrontEnd _frontEnd;
    private readonly Readout? _readout;
    private readonly float[] _features = [];
    private readonly double _sharpness;
    private long _steps;

    /// <param name="decoder">Null only guards the sensors, as in calibration.</param>
    /// <param name="adapt">False freezes the decoder as it was trained.</param>
    /// <exception cref="RefusedInputException">The decoder cannot run on such a signal.</exception>
    public SignalChain(Decoder? decoder, IReadOnlyList<Channel> channels, double sampleRateHz, bool adapt = true)
    {
        if (decoder?.Document is not { } document)
        {
            _frontEnd = new(channels, sampleRateHz, [], [], [], adapt);
            return;
        }

        SignalDemands.Enforce(document.FaultOn(channels, sampleRateHz), "The signal");
        document = document.IsStarter ? Starter.On(document, channels) : document;
        _frontEnd = new(channels, sampleRateHz, document.Channels, document.Rebuilt, [document.Features], adapt);
        _readout = new(document.Classifier, document.Classes, adapt ? document.Bias : null);
        _features = new float[document.Features.Length(document.Channels.Count)];
        _sharpness = document.Sharpness;
    }

    public SensorGuard Guard => _frontEnd.Guard;

    /// <summary>What a decoder gives at every step of a recording, as it would have live.</summary>
    public static StepSeries Decode(Decoder decoder, Recording recording, bool adapt = true)
    {
        decoder.DemandRunsOn(recording);
        SignalChain chain = new(decoder, recording.Channels, recording.SampleRateHz, adapt);
        chain.Prime(recording.LeadIn.Span);
        var (steps, classes) = (Playback.StepCount(recording), decoder.Classes.Count);
        StepSeries series = new(recording.SampleRateHz, decoder.Classes, new float[steps * classes], new StepState[steps]);
        foreach (var index in Playback.Steps(recording, chain))
        {
            series.States[index] = chain.Step(series.Probabilities.AsSpan(index * classes, classes));
        }

        return series;
    }

    /// <inheritdoc cref="FrontEnd.Prime"/>
    public void Prime(ReadOnlySpan<float> leadIn) => _frontEnd.Prime(leadIn);

    public void Push(ReadOnlySpan<float> samples) => _frontEnd.Push(samples);

    /// <summary>Ends a step, and writes a probability for each class. They are equal while the window fills.</summary>
    public StepState Step(Span<float> probabilities)
    {
        var (state, index) = (_frontEnd.Step(), _steps++);
        if (_readout is null || state == StepState.Filling)
        {
            probabilities.Fill(1f / probabilities.Length);
            return state;
        }

        _frontEnd.Streams[0].Read(_features);
        _readout.Step(index, state, _features, probabilities);
        Readout.ToProbabilities(probabilities, _sharpness);
        return state;
    }

    public void Reset() => _frontEnd.Reset();
}
