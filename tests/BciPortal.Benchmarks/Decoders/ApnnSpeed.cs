using System.Diagnostics;
using BciPortal.Decoding;

namespace BciPortal.Benchmarks;

/// <summary>The adaptive network's time for one answer and one lesson, early and late in its life.</summary>
internal sealed class ApnnSpeed : IBenchmark
{
    private const int Features = 10;
    private const int Batch = 200;

    public string Name => "published";

    public Task RunAsync(Targets targets)
    {
        foreach (var (name, settings) in ((string, NetworkSettings)[])[("published", new()), ("default", ApnnRecipe.Improved(new()))])
        {
            var (network, random, scores) = (new ApnnNetwork(ApnnClassifier.Empty(settings, Features, 2)), new Random(1), new float[2]);
            float[][] samples = [.. Enumerable.Range(0, 1009).Select(index => Enumerable.Range(0, Features).Select(_ => random.NextSingle() + (0.2f * (index % 2))).ToArray())];
            List<double> microseconds = [];
            foreach (var age in (int[])[10_000, 100_000, 1_000_000])
            {
                while (network.Samples < age)
                {
                    Learn();
                }

                network.Rescale();
                // The best batch, so that a busy moment on the machine is not taken for growth.
                microseconds.Add(Enumerable.Range(0, 20).Min(_ => Time()));
                Console.WriteLine($"{name} settings after {age} samples: {network.Kernels} kernels, {microseconds[^1]:0.0} µs to answer and learn");
            }

            targets.AtMost($"{name} settings, time after a million samples over that after ten thousand", microseconds[^1] / microseconds[0], 1.25);

            void Learn() => network.Learn(samples[network.Samples % samples.Length], (int)(network.Samples % samples.Length % 2));

            double Time()
            {
                var start = Stopwatch.GetTimestamp();
                for (var step = 0; step < Batch; step++)
                {
                    network.Score(samples[step], scores);
                    Learn();
                }

                return Stopwatch.GetElapsedTime(start).TotalMicroseconds / Batch;
            }
        }

        return Task.CompletedTask;
    }
}
