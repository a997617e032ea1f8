using BciPortal.Decoding;
using BciPortal.Signals;

namespace BciPortal.Server;

/// <summary>What a run's samples show, by the same checks that the laptop runs live.</summary>
/// <param name="Muscle">Whether power that looks like muscle activity follows the task.</param>
/// <param name="ArtefactShare">The share of the run with a blink or a muscle burst in it.</param>
internal sealed record SignalFindings(IReadOnlyList<SensorFinding> Sensors, bool Muscle, double ArtefactShare)
{
    private const double BadShareOfAFailure = 0.2;

    [System.Text.Json.Serialization.JsonIgnore]
    public IEnumerable<string> Failed => Sensors.Where(sensor => sensor.Bad >= BadShareOfAFailure).Select(sensor => sensor.Channel);

    public static SignalFindings Of(Recording recording, CancellationToken cancellation)
    {
        SignalChain chain = new(null, recording.Channels, recording.SampleRateHz);
        chain.Prime(recording.LeadIn.Span);
        List<SensorState> faulty = [];
        var (steps, artefacts) = (0, 0);
        foreach (var _ in Playback.Steps(recording, chain))
        {
            cancellation.ThrowIfCancellationRequested();
            chain.Step([]);
            (steps, artefacts) = (steps + 1, artefacts + (chain.Guard.Artefact ? 1 : 0));
            faulty.AddRange(chain.Guard.Sensors.Where(sensor => sensor.Verdict != SensorVerdict.Good));
        }

        var bySensor = faulty.ToLookup(sensor => sensor.Channel);
        return new([.. chain.Guard.Sensors.Select(sensor => Finding(sensor.Channel))], MuscleCheck.Suspects(recording), Share(artefacts));

        SensorFinding Finding(string channel) => new(
            channel,
            Share(bySensor[channel].Count(state => state.Verdict == SensorVerdict.Bad)),
            Share(bySensor[channel].Count(state => state.Verdict == SensorVerdict.Poor)),
            bySensor[channel].SelectMany(state => state.Faults.Take(1)).CountBy(SensorState.Code).OrderByDescending(fault => fault.Value).FirstOrDefault().Key);

        double Share(int count) => Math.Round((double)count / Math.Max(1, steps), 3);
    }
}

/// <param name="Bad">The share of the run in which it was of no use.</param>
/// <param name="Fault">The code of its commonest fault.</param>
internal sealed record SensorFinding(string Channel, double Bad, double Poor, string? Fault = null);
