namespace BciPortal.Ui;

/// <summary>One trial's evidence, at its start and after each step: 1 at one class's threshold, −1 at the other's.</summary>
public sealed record EvidenceCurve(string Cue, string Outcome, IReadOnlyList<double> Values);
