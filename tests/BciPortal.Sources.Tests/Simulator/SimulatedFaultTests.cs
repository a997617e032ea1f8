using BciPortal.Signals;

namespace BciPortal.Sources.Tests;

/// <summary>The caregiver's practice and the page tests rely on the simulator and the detectors agreeing.</summary>
public sealed class SimulatedFaultTests
{
    [Theory]
    [InlineData("Missing", "Missing", 512)]
    [InlineData("Railed", "Railed", 250)]
    [InlineData("Flat", "Flat", 125)]
    [InlineData("Bridged", "Bridged", 512)]
    [InlineData("Impedance", "Hum", 512)]
    [InlineData("Hum", "Hum", 125)]
    [InlineData("Pops", "Pops", 2048)]
    [InlineData("Noise", "Noise", 512)]
    [InlineData("Noise", "Noise", 100)]
    [InlineData("Drift", "Drift", 512)]
    [InlineData("Unlike", "Unlike", 512)]
    [InlineData("Swapped", "Swapped", 512)]
    public void TheCapCheckNamesALooseSensorUntilItIsFixed(string loosened, string named, double rate)
    {
        SimulatedParticipant participant = new(new() { SampleRateHz = rate });
        CapCheck check = new(participant.Channels, rate);
        CapStatus After(int seconds)
        {
            var samples = new float[seconds * (int)rate * 16];
            participant.Generate(samples);
            check.Process(samples);
            return check.Status;
        }

        participant.Loosen("C3", Enum.Parse<SensorFault>(loosened));
        Assert.Equal(named, After(8).Sensors[6].Faults.Select(fault => fault.ToString()).FirstOrDefault());
        participant.Fix("C3");
        Assert.True(After(5).GoodEnough);
        Assert.Null(After(40).Worst);
    }

    [Fact]
    public void BlinksAndMuscleBurstsAreFlaggedAndImageryIsNot()
    {
        SimulatedParticipant participant = new(new() { BlinksPerMinute = 0, Skill = 1 });
        SensorGuard guard = new(participant.Channels, 512);
        var block = new float[32 * 16];
        bool Flagged(Action act, int steps)
        {
            act();
            var flagged = false;
            for (var step = 0; step < steps; step++)
            {
                participant.Generate(block);
                guard.Process(block, block);
                guard.Step();
                flagged |= guard.Artefact;
                Assert.False(guard.Changed);
            }

            return flagged;
        }

        var trials = Enumerable.Range(0, 30).Select(trial => (
            Imagery: Flagged(() => participant.Intent = Intent.Movements[trial % 3], 80),
            Blink: Flagged(participant.Blink, 16),
            Burst: Flagged(participant.Clench, 32))).ToArray();

        Assert.Equal((0, 30), (trials.Count(trial => trial.Imagery), trials.Count(trial => trial.Burst)));
        // The smallest blinks are hardly larger at Fz than the EEG.
        Assert.InRange(trials.Count(trial => trial.Blink), 24, 30);
    }
}
