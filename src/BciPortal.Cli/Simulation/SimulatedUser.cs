using System.Collections.Concurrent;
using BciPortal.Activities;
using BciPortal.Decoding;
using BciPortal.Signals;
using BciPortal.Sources;

namespace BciPortal.Cli;

/// <summary>
/// A simulated participant who does an activity through the whole engine, from EEG. Their decoder is trained on their own
/// calibration and is rarely wrong; they reach a lower accuracy by imagining the other command now and then.
/// </summary>
internal sealed class SimulatedUser : IRunSink
{
    /// <summary>Seeds take turns among this many people, so that a study trains few decoders.</summary>
    private const int People = 5;
    private const double LeadInSeconds = 20;

    /// <summary>Someone who sees no command come for five seconds lets go for a moment, and tries afresh.</summary>
    private const int StepsOfTrying = 80, StepsOfLettingGo = 4;

    private static readonly ConcurrentDictionary<(int Person, bool LearnsRest), Lazy<Decoder>> Decoders = new();

    private readonly SimulatedParticipant _participant;
    private readonly Random _lapses;
    private readonly List<LogEntry> _log = [];
    private string _goal = Intent.Rest;
    private bool _lapsing;
    private int _tried;

    /// <param name="learnsRest">Whether the decoder was also trained on rest, as for someone who is ready for self-paced use.</param>
    public SimulatedUser(int seed, double accuracy, bool learnsRest = true)
    {
        var person = 1 + (int)((uint)seed % People);
        (Seed, Accuracy, _lapses) = (seed, accuracy, new(seed));
        _participant = new(Person(person) with { Day = 1, Take = seed });
        Decoder = Decoders.GetOrAdd((person, learnsRest), key => new(() => Train(key.Person, key.LearnsRest))).Value;
        Stream = new(_participant.Channels, _participant.Settings.SampleRateHz);
        _lapsing = _lapses.NextDouble() >= accuracy;
    }

    public int Seed { get; }

    public double Accuracy { get; }

    public Decoder Decoder { get; }

    /// <summary>Null takes the rule that training fitted.</summary>
    public RuleSettings? Rule { get; init; }

    public StreamShape Stream { get; }

    public IReadOnlyList<LogEntry> Log => _log;

    /// <summary>Commands that came while one was wanted, and those of them that were right.</summary>
    public (int Given, int Right) Commands { get; private set; }

    public AccessSettings Access => new() { Left = new(Intent.Left, Accuracy), Right = new(Intent.Right, Accuracy) };

    /// <param name="eachStep">May press keys; it returns what the participant wants to imagine, or null to stop.</param>
    public RunSummary Run(string kind, IActivity activity, double longestSeconds, Func<RunEngine, string?>? eachStep = null)
    {
        _log.Clear();
        RunEngine engine = new(Stream, Decoder, Rule, activity, this);
        var (leadIn, block) = (Samples(LeadInSeconds), Samples(1.0 / StepClock.StepsPerSecond));
        _participant.Intent = Intent.Rest;
        _participant.Generate(leadIn);
        engine.Prime(leadIn);
        while (!engine.Finished && engine.Sample < longestSeconds * Stream.SampleRateHz && (eachStep is null ? engine.Goal : eachStep(engine)) is { } goal)
        {
            (_tried, _goal) = (goal == _goal ? (_tried + 1) % (StepsOfTrying + StepsOfLettingGo) : 0, goal);
            _participant.Intent = goal == Intent.Rest || _tried >= StepsOfTrying ? Intent.Rest : !_lapsing ? goal : goal == Intent.Left ? Intent.Right : Intent.Left;
            _participant.Generate(block);
            engine.Push(block);
        }

        engine.Close();
        _log.Add(new(engine.Sample, LogKinds.End) { Reason = engine.Finished ? Endings.Finished : Endings.Stopped });
        return RunSummary.From(Guid.Empty, Guid.Empty, default, kind, simulated: true, Decoder.Id, _log, Stream.SampleRateHz);
    }

    void IRunSink.Step(StepState state, ReadOnlySpan<float> probabilities)
    {
    }

    void IRunSink.Log(LogEntry entry)
    {
        _log.Add(entry);
        if (entry.Kind == LogKinds.Command && _goal != Intent.Rest)
        {
            Commands = (Commands.Given + 1, Commands.Right + (entry.Class == _goal ? 1 : 0));
            (_lapsing, _tried) = (_lapses.NextDouble() >= Accuracy, 0);
        }
    }

    private static SimulatorSettings Person(int person) => new() { Seed = person, SampleRateHz = 128, Skill = 1 };

    private static Decoder Train(int person, bool rest)
    {
        SimulatedParticipant participant = new(Person(person));
        string[] commands = [Intent.Left, Intent.Right];
        Recording[] runs = [.. Enumerable.Range(0, 3).Select(_ => participant.RecordCalibration(rest ? [.. commands, Intent.Rest] : commands, 10))];
        return Trainer.Train(runs, new() { Recipe = "csp", Classes = commands.ToDictionary(name => name), Rest = rest ? Intent.Rest : null });
    }

    private float[] Samples(double seconds) => new float[StepClock.Samples(seconds, Stream.SampleRateHz) * Stream.Channels.Count];
}
