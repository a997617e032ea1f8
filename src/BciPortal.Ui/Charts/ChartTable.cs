namespace BciPortal.Ui;

/// <summary>The numbers behind a chart, already in the reader's language. A row's first cell names it.</summary>
public sealed record ChartTable(IReadOnlyList<string> Headers, IEnumerable<IReadOnlyList<string>> Rows);

/// <summary>One entry of a chart's legend: a swatch that <c>charts.css</c> draws, in a class's colour if one is given.</summary>
public sealed record LegendEntry(string Text, string Swatch, string? Class = null);
