using System.Diagnostics;
using BciPortal.Decoding;

namespace BciPortal.Benchmarks;

/// <summary>The adaptive network's time for one answer and one lesson, early and late in its life.</summary>
internal sealed class ApnnSpeed : IBenchmark
{
    private const int Features = 10;
    private const int Batch = 20;
    private const int Rounds = 100;

    private static readonly int[] Ages = [10_000, 100_000, 1_000_000];

    public string Name => "published";

    public Task RunAsync(Targets targets)
    {
        Random random = new(1);
        float[][] samples = [.. Enumerable.Range(0, 1010).Select(index => Enumerable.Range(0, Features).Select(_ => random.NextSingle() + (0.2f * (index % 2))).ToArray())];
        foreach (var (name, settings) in ((string, NetworkSettings)[])[("published", new()), ("default", ApnnRecipe.Improved(new()))])
        {
            var networks = Array.ConvertAll(Ages, age => Aged(settings, samples, age));

            // Rounds alternate, and each network's best is kept, so that a busy moment on the machine is not taken for growth.
            var rounds = Enumerable.Range(0, Rounds).Select(_ => Array.ConvertAll(networks, network => Microseconds(network, samples))).ToList();
            double[] best = [.. Ages.Select((_, index) => rounds.Min(round => round[index]))];
            foreach (var (age, network, microseconds) in Ages.Zip(networks, best))
            {
                Console.WriteLine($"{name} settings after {age} samples: {network.Kernels} kernels, {microseconds:0.0} µs to answer and learn");
            }

            targets.AtMost($"{name} settings, time after a million samples over that after ten thousand", best[^1] / best[0], 1.25);
        }

        return Task.CompletedTask;
    }

    private static ApnnNetwork Aged(NetworkSettings settings, float[][] samples, int age)
    {
        ApnnNetwork network = new(ApnnClassifier.Empty(settings, Features, 2));
        while (network.Samples < age)
        {
            LearnNext(network, samples);
        }

        network.Rescale();
        return network;
    }

    private static void LearnNext(ApnnNetwork network, float[][] samples) => network.Learn(samples[network.Samples % samples.Length], (int)(network.Samples % 2));

    private static double Microseconds(ApnnNetwork network, float[][] samples)
    {
        var (scores, start) = (new float[2], Stopwatch.GetTimestamp());
        for (var step = 0; step < Batch; step++)
        {
            network.Score(samples[step], scores);
            LearnNext(network, samples);
        }

        return Stopwatch.GetElapsedTime(start).TotalMicroseconds / Batch;
    }
}
