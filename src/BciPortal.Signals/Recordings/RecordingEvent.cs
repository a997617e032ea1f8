namespace BciPortal.Signals;

/// <summary>Something that happened during a recording.</summary>
/// <param name="Onset">Seconds from the first sample.</param>
/// <param name="Duration">Seconds; 0 for an instant or where the file does not say.</param>
/// <param name="Label">The file's own text or code.</param>
public sealed record RecordingEvent(double Onset, double Duration, string Label);
