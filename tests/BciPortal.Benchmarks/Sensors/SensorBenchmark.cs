using System.Diagnostics;
using BciPortal.Signals;
using BciPortal.Sources;

namespace BciPortal.Benchmarks;

/// <summary>The guard's share of a step, and the simulator's speed, at 16 channels and 512 Hz.</summary>
internal sealed class SensorBenchmark : IBenchmark
{
    private const int StepValues = 32 * 16;

    /// <summary>Short enough that most stretches run without another process cutting in, and a whole number of epochs.</summary>
    private const int StretchSeconds = 4;
    private const int StretchSteps = StretchSeconds * StepClock.StepsPerSecond;

    public string Name => "sensors";

    public Task RunAsync(Targets targets)
    {
        SimulatedParticipant participant = new(new());
        float[] samples = new float[StretchSteps * StepValues], repaired = new float[StepValues];
        void Generate() => participant.Generate(samples);
        targets.AtLeast("simulator, times real time", StretchSeconds / MedianSeconds(Generate), 2000);
        foreach (var (what, rebuilt) in new (string, string[])[] { ("all sensors good", []), ("one sensor rebuilt", ["C3"]) })
        {
            SensorGuard guard = new(participant.Channels, 512, rebuilt);
            void Guard()
            {
                for (var step = 0; step < StretchSteps; step++)
                {
                    guard.Process(samples.AsSpan(step * StepValues, StepValues), repaired);
                    guard.Step();
                }
            }

            targets.AtMost($"guard, {what}, mean µs a step", MedianSeconds(Guard, before: Generate) / StretchSteps * 1e6, 5);
        }

        return Task.CompletedTask;
    }

    /// <summary>The first two thirds of the stretches give the JIT time to optimise.</summary>
    private static double MedianSeconds(Action stretch, Action? before = null) => Enumerable.Range(0, 9000).Select(_ =>
    {
        before?.Invoke();
        var started = Stopwatch.GetTimestamp();
        stretch();
        return Stopwatch.GetElapsedTime(started).TotalSeconds;
    }).ToArray()[6000..].Order().ElementAt(1500);
}
