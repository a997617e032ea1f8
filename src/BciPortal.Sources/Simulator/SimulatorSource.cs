using BciPortal.Signals;

namespace BciPortal.Sources;

/// <summary>A simulated participant as an amplifier, one step a block.</summary>
internal sealed class SimulatorSource : ISource, IFollowsIntent
{
    private readonly Pacer _pacer;
    private readonly float[] _block;
    private long _steps;

    /// <param name="speed">Seconds of signal in a second; infinity never waits.</param>
    public SimulatorSource(SimulatorSettings settings, TimeProvider time, double speed)
    {
        Participant = new(settings);
        Info = new("simulator", "Simulator", Participant.Channels, settings.SampleRateHz, Simulated: true);
        _pacer = new(time, speed);
        _block = new float[((int)StepClock.EndOf(1, settings.SampleRateHz) + 1) * Info.Channels.Count];
    }

    public SourceInfo Info { get; }

    public SimulatedParticipant Participant { get; }

    public string Intent
    {
        get => Participant.Intent;
        set => Participant.Intent = value;
    }

    public async ValueTask<SourceBlock> ReadAsync(CancellationToken cancellation)
    {
        await _pacer.WaitAsync(1.0 / StepClock.StepsPerSecond, cancellation);
        var samples = StepClock.EndOf(_steps + 1, Info.SampleRateHz) - StepClock.EndOf(_steps++, Info.SampleRateHz);
        var block = _block.AsMemory(0, (int)samples * Info.Channels.Count);
        Participant.Generate(block.Span);
        return new(block);
    }

    public ValueTask DisposeAsync() => ValueTask.CompletedTask;
}
