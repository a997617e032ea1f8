namespace BciPortal.Decoding;

/// <summary>The part of a trial that is learnt from and scored.</summary>
/// <param name="From">Its start, in seconds after the cue.</param>
/// <param name="To">Its end. A trial's prediction uses no later sample.</param>
public sealed record TrialWindow(double From, double To)
{
    /// <summary>It leaves out the first half second, where the eyes and the response to the cue give the class away.</summary>
    internal static TrialWindow Default { get; } = new(0.5, 3.5);

    internal bool IsSane => From >= -60 && To <= 3600 && To - From >= 0.25;
}
