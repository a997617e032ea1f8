using System.Text.Json;
using BciPortal.Activities;
using BciPortal.Decoding;
using BciPortal.Signals;
using BciPortal.Sources;

namespace BciPortal.Agent;

/// <summary>Applies a fetched revision, or refuses it with the reason. Call it between runs only.</summary>
internal static class PrescriptionCheck
{
    /// <param name="amplifier">The last one that streamed; with none, the check waits for the start of a run.</param>
    public static void Settle(Shelf shelf, SourceInfo? amplifier)
    {
        if (shelf.Prescription.Waiting is not { } revision)
        {
            return;
        }

        if (Fault(PrescriptionShelf.BodyOf(revision), shelf, amplifier) is { } reason)
        {
            shelf.Prescription.MarkRefused(revision, reason);
        }
        else
        {
            shelf.Prescription.MarkApplied(revision);
        }
    }

    /// <summary>Why a decoder must not run on an amplifier; null if it may.</summary>
    public static Reason? Fault(Decoder decoder, SourceInfo amplifier) => decoder.Training.Simulated && !amplifier.Simulated
        ? new("learnt-from-simulator")
        : decoder.CannotRunOn(amplifier.Channels, amplifier.SampleRateHz);

    private static Reason? Fault(Prescription body, Shelf shelf, SourceInfo? amplifier)
    {
        var decoder = body.DecoderId is { } id ? shelf.Decoders.Find(id) : null;
        var usable = body is { CalibrationRuns: >= 0 and <= 100, OnlineRuns: >= 0 and <= 100, TrialsPerClass: >= 1 and <= 1000 }
            and { TimeoutSeconds: >= 1 and <= 600, RestSeconds: >= 0, DailyLimitMinutes: >= 0, AdjustmentLimit: >= 0 } && body.Paradigm.IsUsable();
        // The simulator changes its sensors with the paradigm, so the start of the next run must do the check.
        amplifier = amplifier?.Kind == Amplifier.Simulator && body.Paradigm.Activity != shelf.Prescription.InForce.Paradigm.Activity ? null : amplifier;
        return !usable || (body.DecoderId is not null && decoder is null) || !IsUsable(body.Rule, decoder) ? new("prescription-unusable")
            : decoder is null || amplifier is null ? null
            : Fault(decoder, amplifier);
    }

    private static bool IsUsable(JsonElement? rule, Decoder? decoder)
    {
        try
        {
            return rule is not { } json || (StoredJson.Read<RuleSettings>(json) is var settings && (decoder is null || settings.FaultFor(decoder.Classes) is null));
        }
        catch (JsonException)
        {
            return false;
        }
    }
}
