namespace BciPortal.Signals;

/// <summary>Replaces failed sensors by estimates from the working ones, without a step in any channel's level.</summary>
internal sealed class SensorRepair(SensorLayout layout, int channels)
{
    private readonly double[] _offsets = new double[channels];
    private readonly float[] _lastInput = new float[channels];
    private readonly float[] _lastOutput = new float[channels];
    private Estimate[] _estimates = [];
    private bool _started;

    /// <summary>Rebuilds exactly these sensors from the next sample on.</summary>
    /// <returns>Those that had a working sensor to be rebuilt from.</returns>
    public bool[] Rebuild(bool[] failed)
    {
        var sensors = Enumerable.Range(0, layout.Count).ToArray();
        int[] working = [.. sensors.Where(sensor => !failed[sensor])], placed = [.. working.Where(sensor => layout.Positions[sensor] is not null)];
        int[] targets = working.Length == 0 ? [] : [.. sensors.Where(sensor => failed[sensor])];
        int[] bySpline = placed.Length == 0 ? [] : [.. targets.Where(sensor => layout.Positions[sensor] is not null)];
        var weights = bySpline.Length == 0 ? [] : SphericalSplines.Weights(
            [.. placed.Select(sensor => layout.Positions[sensor]!.Value)], bySpline.Select(sensor => layout.Positions[sensor]!.Value));
        Estimate From(int sensor, int[] sources, double[] shares) => new(layout.Columns[sensor], [.. sources.Select(source => layout.Columns[source])], shares);
        List<Estimate> estimates =
        [
            .. bySpline.Select((sensor, index) => From(sensor, placed, weights[index])),
            // With no position, all that a spline can say is the mean.
            .. targets.Except(bySpline).Select(sensor => From(sensor, working, [.. working.Select(_ => 1.0 / working.Length)])),
        ];

        // Sensors differ by tens of millivolts, and such a step would ring in the decoder's filters for seconds.
        // So a channel goes on from its last level, also once its own signal is back.
        if (_started)
        {
            estimates.AddRange([.. _estimates.Select(old => old.Column).Except(estimates.Select(estimate => estimate.Column)).Select(column => new Estimate(column, [column], [1]))]);
            estimates.ForEach(estimate => _offsets[estimate.Column] = _lastOutput[estimate.Column] - estimate.Of(_lastInput));
        }

        _estimates = [.. estimates];
        return [.. sensors.Select(targets.Contains)];
    }

    /// <summary>After a gap nothing has to be joined up.</summary>
    public void Reset()
    {
        Array.Clear(_offsets);
        _started = false;
    }

    public void Process(ReadOnlySpan<float> input, Span<float> output)
    {
        if (input.IsEmpty)
        {
            return;
        }

        input.CopyTo(output);
        foreach (var estimate in _estimates)
        {
            for (var start = 0; start < input.Length; start += channels)
            {
                output[start + estimate.Column] = (float)(estimate.Of(input.Slice(start, channels)) + _offsets[estimate.Column]);
            }
        }

        input[^channels..].CopyTo(_lastInput);
        output[(input.Length - channels)..input.Length].CopyTo(_lastOutput);
        _started = true;
    }

    private sealed record Estimate(int Column, int[] Sources, double[] Weights)
    {
        public double Of(ReadOnlySpan<float> sample)
        {
            var sum = 0.0;
            for (var index = 0; index < Sources.Length; index++)
            {
                sum += Weights[index] * sample[Sources[index]];
            }

            return sum;
        }
    }
}
