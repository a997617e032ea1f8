namespace BciPortal.Signals;

/// <summary>Whether a step's probabilities may move the evidence. The numbers are stored in run folders.</summary>
internal enum StepState
{
    /// <summary>The decoder's window is not full yet, at the start or after a gap.</summary>
    Filling = 0,

    Ready = 1,

    /// <summary>A blink or a muscle burst lies in the window, so the evidence holds still.</summary>
    Held = 2,
}
