namespace BciPortal.Ui;

/// <summary>A stretch of traces, cut into columns that each keep their lowest and highest value, so that no spike is lost.</summary>
/// <param name="From">Seconds at the first column.</param>
/// <param name="Step">Seconds from one column to the next.</param>
/// <param name="Extremes">Microvolts: low and high of each column of the first channel, then of the second, and so on.</param>
public sealed record TraceWindow(double From, double Step, int Columns, float[] Extremes);

/// <summary>A span or an instant on the traces.</summary>
public sealed record TraceMark(double From, double To, string Text, string Colour);
