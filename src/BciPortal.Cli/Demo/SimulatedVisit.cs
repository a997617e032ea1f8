using BciPortal.Activities;
using BciPortal.Agent;
using BciPortal.Signals;
using BciPortal.Sources;

namespace BciPortal.Cli;

/// <summary>A simulated participant's session, through the agent's own course, engine and recorder, with no page and no waiting.</summary>
internal sealed class SimulatedVisit
{
    private readonly Shelf _shelf;
    private readonly SimulatedParticipant _participant;
    private readonly SourceInfo _info;
    private readonly TimeProvider _time;
    private readonly Random _seeds;

    public SimulatedVisit(Shelf shelf, SimulatorSettings person, TimeProvider time)
    {
        SimulatorSource source = new(person, time, double.PositiveInfinity);
        (_shelf, _participant, _info, _time) = (shelf, source.Participant, source.Info, time);
        _seeds = new((1000 * person.Seed) + person.Day);
        SessionId = Guid.CreateVersion7(time.GetUtcNow());
    }

    public Guid SessionId { get; }

    /// <summary>Shortens the runs that the course asks for.</summary>
    public int? TrialsPerClass { get; init; }

    /// <summary>Records the plan's next run; null if there is none.</summary>
    public RunSummary? Run()
    {
        CourseFile file = new(_shelf, _info, _time);
        if (file.Plan.Runs is not [var planned, ..])
        {
            return null;
        }

        if (planned.Settings is TrialSettings trials && TrialsPerClass is { } fewer)
        {
            planned = planned with { Settings = trials with { TrialsPerClass = fewer } };
        }

        var order = RunOrder.For(file, planned, file.DecoderFor(planned), _info, SessionId, _time.GetUtcNow(), _seeds.Next());
        var (leadIn, block) = (Samples(20), Samples(1.0 / StepClock.StepsPerSecond));
        _participant.Intent = Intent.Rest;
        _participant.Generate(leadIn);
        using (LiveRun run = new(_shelf.Runs.NewFolder(order.Header.RunId), order, leadIn, _time))
        {
            while (!run.Ended && !run.Paused)
            {
                _participant.Intent = run.Goal;
                _participant.Generate(block);
                run.Block(new(block));
            }

            run.Stop();
            run.Completion.GetAwaiter().GetResult();
        }

        return _shelf.Runs.Close(order.Header.RunId)?.Summary;
    }

    /// <inheritdoc cref="HomeTrainer.TrainFirst"/>
    public bool Train(CancellationToken cancellation) => HomeTrainer.TrainFirst(new(_shelf, _info, _time), _info, SessionId, null, cancellation);

    private float[] Samples(double seconds) => new float[StepClock.Samples(seconds, _info.SampleRateHz) * _info.Channels.Count];
}
