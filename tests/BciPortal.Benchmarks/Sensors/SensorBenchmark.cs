using System.Diagnostics;
using BciPortal.Signals;
using BciPortal.Sources;

namespace BciPortal.Benchmarks;

/// <summary>The guard's share of a step, and the simulator's speed, at 16 channels and 512 Hz.</summary>
internal sealed class SensorBenchmark : IBenchmark
{
    private const int Steps = 16 * 120;
    private const int StepValues = 32 * 16;

    public string Name => "sensors";

    public Task RunAsync(Targets targets)
    {
        SimulatedParticipant participant = new(new());
        float[] samples = new float[Steps * StepValues], repaired = new float[StepValues];
        targets.AtLeast("simulator, times real time", 120 / MedianSeconds(() => participant.Generate(samples)), 2000);
        foreach (var (what, rebuilt) in new (string, string[])[] { ("all sensors good", []), ("one sensor rebuilt", ["C3"]) })
        {
            SensorGuard guard = new(participant.Channels, 512, rebuilt);
            var seconds = MedianSeconds(() =>
            {
                for (var step = 0; step < Steps; step++)
                {
                    guard.Process(samples.AsSpan(step * StepValues, StepValues), repaired);
                    guard.Step();
                }
            });
            targets.AtMost($"guard, {what}, mean µs a step", seconds / Steps * 1e6, 5);
        }

        return Task.CompletedTask;
    }

    private static double MedianSeconds(Action pass) => Enumerable.Range(0, 201).Select(_ =>
    {
        var started = Stopwatch.GetTimestamp();
        pass();
        return Stopwatch.GetElapsedTime(started).TotalSeconds;
    }).Order().ElementAt(100);
}
