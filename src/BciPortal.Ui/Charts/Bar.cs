namespace BciPortal.Ui;

public sealed record Bar(string Label, double Value);
