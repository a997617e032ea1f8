using BciPortal.Signals;
using static BciPortal.Decoding.Tests.Peer;

namespace BciPortal.Decoding.Tests;

/// <summary>Our filters, spectra and fits against SciPy's and scikit-learn's, on the same numbers.</summary>
public sealed class SciPyTests
{
    private static readonly double[] Rates = [100, 125, 160, 250, 512, 2048];

    [Fact]
    public async Task TheBandPassIsSciPysButterworthAtAnyRateEvenOnAnOffset()
    {
        var cases = Rates.SelectMany(rate => CovarianceSettings.ImageryBands.Select(band => (Rate: rate, Band: band, Signal: Noise((int)rate, offset: 40_000)))).ToArray();

        var expected = await PythonAsync<double[][]>(
            "[signal.sosfilt(signal.butter(4, band, 'bandpass', fs=rate, output='sos'), np.float32(x).astype(float) - np.float32(x[0])).tolist() for rate, band, x in data]",
            cases.Select(one => new object[] { one.Rate, new[] { one.Band.LowHz, one.Band.HighHz }, one.Signal }));

        Assert.All(cases.Zip(expected), pair =>
        {
            var ((rate, band, samples), theirs) = pair;
            var (rows, width) = (InLanes(samples), Lanes.Width(1));
            new BandPass(1, band.LowHz, band.HighHz, rate).Process(rows, rows);
            Assert.All(theirs.Index(), sample => Assert.Equal(sample.Item, rows[sample.Index * width], 1e-4));
        });
    }

    [Fact]
    public async Task TheSlidingSpectrumIsSciPysWelchOfTheLastSecond()
    {
        // SciPy's segments are evenly spaced, which steps are only at multiples of 8 Hz.
        var cases = ((int[])[104, 128, 160, 512, 2048]).Select(rate => (Rate: rate, Signal: Noise(3 * rate, offset: 500))).ToArray();

        var expected = await PythonAsync<double[][]>(
            "[signal.welch(np.array(x[-rate:]), rate, nperseg=rate // 2, noverlap=3 * rate // 8)[1][2:25].tolist() for rate, x in data]",
            cases.Select(one => new object[] { one.Rate, one.Signal }));

        Assert.All(cases.Zip(expected), pair =>
        {
            var ((rate, samples), theirs) = pair;
            var (rows, width) = (InLanes(samples), Lanes.Width(1));
            SlidingWelch welch = new(1, rate, SpectrumSettings.FrequenciesHz, windowSteps: 16);
            for (var step = 0; step < 48; step++)
            {
                welch.Step(rows.AsSpan(((int)StepClock.EndOf(step, rate) * width)..((int)StepClock.EndOf(step + 1, rate) * width)));
            }

            var power = new float[theirs.Length * width];
            welch.Read(power);
            Assert.All(theirs.Index(), bin => Assert.Equal(1, power[bin.Index * width] / bin.Item, 1e-3));
        });
    }

    [Fact]
    public async Task LogisticRegressionFindsScikitLearnsWeights()
    {
        var examples = Noise(40 * 12, offset: 0).Chunk(12).Select((row, index) => (Features: row.Select(value => (value / 20) + (index % 2 * 0.3f)).ToArray(), Class: index % 2)).ToList();

        var expected = await PythonAsync<double[]>(
            "__import__('sklearn.linear_model').linear_model.LogisticRegression(C=2, fit_intercept=False, tol=1e-9).fit(*data).coef_[0].tolist()",
            new object[] { examples.Select(example => example.Features), examples.Select(example => example.Class) });

        var fitted = LogisticRegression.Fit(examples, 2, c: 2, intercept: 0);
        Assert.All(expected.Index(), weight => Assert.Equal(weight.Item, fitted.Weights[1][weight.Index] - fitted.Weights[0][weight.Index], 5e-3));
    }

    private static float[] Noise(int length, float offset)
    {
        Random random = new(length);
        return [.. Enumerable.Range(0, length).Select(_ => offset + (40 * (random.NextSingle() - 0.5f)))];
    }

    private static float[] InLanes(float[] samples) => [.. samples.SelectMany(sample => new float[Lanes.Width(1) - 1].Prepend(sample))];
}
