using BciPortal.Activities;
using BciPortal.Decoding;
using BciPortal.Formats;
using BciPortal.Signals;
using BciPortal.Sources;

namespace BciPortal.Cli;

/// <summary>A simulated participant who does a paradigm's runs through the whole engine, in memory and with no waiting.</summary>
internal sealed class SimulatedPlayer : IRunSink
{
    private const double LeadInSeconds = 20;

    /// <summary>Someone who sees no command come for a while lets go for a moment, and tries afresh.</summary>
    private const int StepsOfTrying = 8 * StepClock.StepsPerSecond, StepsOfLettingGo = 4;

    private readonly ISimulatedPerson _person;
    private readonly StreamShape _stream;
    private readonly Random _seeds;
    private readonly List<LogEntry> _log = [];

    public SimulatedPlayer(SimulatorSettings settings)
    {
        _person = ISimulatedPerson.For(settings);
        (_stream, _seeds) = (new(_person.Channels, settings.SampleRateHz), new((1000 * settings.Seed) + (100 * settings.Day) + settings.Take));
    }

    public IReadOnlyList<Channel> Channels => _stream.Channels;

    /// <summary>Null for someone who always tries what the activity asks.</summary>
    public Lapses? Lapses { get; init; }

    /// <summary>The decoder after the last run: its next version if it learnt, or else itself.</summary>
    public Decoder? Decoder { get; set; }

    /// <summary>Records the calibration runs that the day's plan asks for, and trains on them as a laptop does.</summary>
    public Decoder Calibrate(ParadigmPlan plan)
    {
        var day = ParadigmDay.For(new([], new() { Paradigm = plan, DailyLimitMinutes = int.MaxValue }, HasDecoder: false), new(default, [], []), new(plan.Activity!, HasDecoder: false));
        List<Recording> runs = [.. day.Runs.Select(Record)];
        return Decoder = Trainer.Train(runs, ParadigmTraining.Options(plan.Activity!, plan, runs));
    }

    /// <param name="rule">Null takes the one that training fitted.</param>
    public RunSummary Play(string kind, ActivitySettings settings, RuleSettings? rule = null) => Run(kind, settings, Decoder, rule, LeadIn(), samples: null);

    void IRunSink.Step(StepState state, ReadOnlySpan<float> probabilities)
    {
    }

    void IRunSink.Log(LogEntry entry)
    {
        _log.Add(entry);
        if (entry is { Kind: MazeLog.Turn, Label: not null } or { Kind: HandLog.Output or LightsLog.Lever or RhythmLog.Note, Outcome: Outcomes.Hit or Outcomes.Miss })
        {
            Lapses?.Count(entry.Outcome == Outcomes.Hit);
        }

        // The hand's outputs come too fast for a change of mind, so there a lapse lasts a phase.
        if (entry is { Kind: MazeLog.Leg or MazeLog.Turn or LogKinds.Feedback or RhythmLog.Note or LightsLog.Lamp } or { Kind: LightsLog.Lever, Outcome: not null })
        {
            Lapses?.Draw();
        }
    }

    private Recording Record(PlannedRun planned, int index)
    {
        var leadIn = LeadIn();
        List<float> samples = [];
        Run(planned.Activity, planned.Settings, null, null, leadIn, samples);
        List<RecordingEvent> events = [.. RunEvents.Trials(_log, _stream.SampleRateHz).Concat(Onsets.In(_log, _stream.SampleRateHz)).OrderBy(found => found.Onset)];
        return new(FormattableString.Invariant($"simulated-{index}"), Channels, _stream.SampleRateHz, samples.ToArray(), events)
        {
            RunId = new Guid(_seeds.Next(), 0, 0, new byte[8]),
            Simulated = true,
            LeadIn = leadIn,
        };
    }

    private RunSummary Run(string kind, ActivitySettings settings, Decoder? decoder, RuleSettings? rule, float[] leadIn, List<float>? samples)
    {
        _log.Clear();
        RunEngine engine = new(_stream, decoder, rule, ActivityCatalogue.Create(kind, StoredJson.ToElement<object>(settings), null, _stream, _seeds.Next()), this, settings.Adapt);
        engine.Prime(leadIn);
        var (block, goal, tried) = (Samples(1.0 / StepClock.StepsPerSecond), Intent.Rest, 0);
        while (!engine.Finished)
        {
            (tried, goal) = (kind == ActivityKinds.Maze && engine.Goal == goal ? (tried + 1) % (StepsOfTrying + StepsOfLettingGo) : 0, engine.Goal);
            _person.Intent = tried >= StepsOfTrying ? Intent.Rest
                : Lapses is not { Lapsing: true } ? goal
                : settings is HandSettings hand ? goal == Intent.Rest ? hand.Side : Intent.Rest
                : Lapses.Mirrored(goal);
            _person.Generate(block);
            samples?.AddRange(block);
            Push(engine, block);
        }

        _log.Add(new(engine.Sample, LogKinds.End) { Reason = Endings.Finished });
        Decoder = engine.Learnt(null, simulated: true) ?? Decoder;
        return RunSummary.From(Guid.Empty, Guid.Empty, default, kind, simulated: true, null, _log, _stream.SampleRateHz);
    }

    private void Push(RunEngine engine, float[] block)
    {
        var done = 0;
        foreach (var marker in _person.Markers ?? [])
        {
            engine.Push(block.AsSpan(done..(marker.Offset * Channels.Count)));
            engine.Mark(marker.Label);
            done = marker.Offset * Channels.Count;
        }

        engine.Push(block.AsSpan(done));
    }

    private float[] LeadIn()
    {
        var leadIn = Samples(LeadInSeconds);
        _person.Intent = Intent.Rest;
        _person.Generate(leadIn);
        return leadIn;
    }

    private float[] Samples(double seconds) => new float[StepClock.Samples(seconds, _stream.SampleRateHz) * Channels.Count];
}
