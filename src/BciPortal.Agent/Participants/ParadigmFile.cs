using BciPortal.Activities;
using BciPortal.Contracts;
using BciPortal.Decoding;
using BciPortal.Signals;
using BciPortal.Sources;

namespace BciPortal.Agent;

/// <summary>The decoder of the paradigm that fills a participant's day, and what it would be trained from.</summary>
internal sealed class ParadigmFile
{
    private readonly ParadigmPlan _plan;

    /// <param name="pushed">The prescription's decoder, which may be meant for something else.</param>
    public ParadigmFile(string activity, ParadigmPlan plan, Shelf shelf, Decoder? pushed, SourceInfo? amplifier, bool simulated)
    {
        (Activity, _plan) = (activity, plan);
        Pushed = pushed is not null && plan.Suits(activity, pushed.Recipe, pushed.Classes) ? pushed : null;
        Basis = plan.BasisOf(activity, Pushed?.Id);
        var trainings = shelf.Records.Of<HomeTraining>(RecordKinds.Training)
            .Where(found => found.Payload.Activity == activity && found.Payload.Basis == Basis && found.Payload.Simulated == simulated).ToList();
        // The hand has a version for every run, so only the newest are read from the disk.
        var own = trainings.Where(found => found.Payload.Accepted).Reverse().Select(found => shelf.Decoders.Find(found.Payload.DecoderId ?? ""))
            .Where(decoder => decoder is not null && (amplifier is null || PrescriptionCheck.Fault(decoder, amplifier) is null));
        Decoder = activity == ActivityKinds.Hand ? own.FirstOrDefault() ?? Pushed ?? Blank(amplifier) : Pushed ?? own.FirstOrDefault();
        Road = new(activity, Decoder is not null, trainings.Where(found => !found.Payload.Accepted).Max(found => (DateTimeOffset?)found.Record.At));
    }

    public string Activity { get; }

    /// <inheritdoc cref="HomeTraining.Basis"/>
    public string? Basis { get; }

    /// <summary>The prescription's decoder, where it suits the paradigm.</summary>
    public Decoder? Pushed { get; }

    public Decoder? Decoder { get; }

    public Road Road { get; }

    private string RuleKind => ParadigmPlan.RuleKindOf(Activity);

    /// <summary>The rule before any tuning at home.</summary>
    /// <param name="prescribed">The expert's settings for this decoder, if any.</param>
    public RuleSettings Rule(Decoder decoder, RuleSettings? prescribed)
    {
        var rule = prescribed?.Kind == RuleKind ? prescribed
            : Activity == ActivityKinds.Maze && !_plan.Maze.RocStart ? RuleSettings.Published(RuleKind, decoder.Classes)
            : decoder.RuleOf(RuleKind);
        return Activity == ActivityKinds.Lights && !_plan.Lights.Filter ? rule.Unfiltered() : rule;
    }

    /// <summary>Why the paradigm cannot be done with an amplifier at all; null if it can.</summary>
    public Reason? Fault(SourceInfo amplifier) => Activity switch
    {
        ActivityKinds.Lights => amplifier.Channels.Any(channel => channel.Kind == ChannelKind.Spikes) ? null : new("needs-spikes"),
        ActivityKinds.Rhythm when _plan.Rhythm.Onsets == StrokeSource.Emg && ArmMuscles.For(_plan.Rhythm, amplifier.Channels) is null => new("needs-emg"),
        _ when amplifier.Channels.All(channel => channel.Kind != ChannelKind.Eeg) || (Activity == ActivityKinds.Hand && Decoder is null) => new("cap-does-not-fit"),
        _ => null,
    };

    private Decoder? Blank(SourceInfo? amplifier) =>
        amplifier is null ? null : HomeTrainer.Attempt(() => BlankDecoder.For(amplifier.Channels, [_plan.Hand.Side, Intent.Rest], leftHanded: _plan.Hand.Side == Intent.Left));
}
