namespace R2Bandit.Cli.Output.Charts;

/// <summary>One panel, for <see cref="SvgFigure"/> to draw. All text is plain and may come from the user.</summary>
internal sealed record Chart(string Title, ChartAxis X, ChartAxis Y, IReadOnlyList<Mark> Marks)
{
    /// <summary>Horizontal bars, first at the top, measured along <paramref name="axis"/>.</summary>
    public static Chart OfBars(string title, ChartAxis axis, IReadOnlyList<Bar> bars) =>
        new(title, axis, new ChartAxis(""), [new Bars(bars)]);
}

/// <summary>An axis. A limit that is not given follows the data.</summary>
internal sealed record ChartAxis(string Title, double? Minimum = null, double? Maximum = null)
{
    public bool Logarithmic { get; init; }

    /// <summary>Puts ticks on whole numbers only.</summary>
    public bool Whole { get; init; }

    /// <summary>Labels 0.25 as 25%.</summary>
    public bool Percent { get; init; }
}

/// <summary>Something drawn in a chart. Each label gets one entry in the legend, which its marks share.</summary>
internal abstract record Mark(string? Label, Stroke Stroke)
{
    public bool InLegend { get; init; } = true;
}

/// <summary>A line through the points, broken wherever y is NaN.</summary>
internal sealed record Curve(string? Label, Stroke Stroke, IReadOnlyList<double> X, IReadOnlyList<double> Y)
    : Mark(Label, Stroke)
{
    public bool Markers { get; init; }
}

/// <summary>Markers with no line between them.</summary>
internal sealed record Dots(string? Label, Stroke Stroke, IReadOnlyList<double> X, IReadOnlyList<double> Y)
    : Mark(Label, Stroke);

/// <summary>A translucent area between two curves: an error band, an interval, or the area under a density.</summary>
internal sealed record ShadedArea(
    string? Label, Stroke Stroke, IReadOnlyList<double> X, IReadOnlyList<double> Lower, IReadOnlyList<double> Upper)
    : Mark(Label, Stroke);

/// <summary>A dotted line across the whole chart, at a given x or at a given y.</summary>
internal sealed record Rule(string? Label, double? X = null, double? Y = null) : Mark(Label, Palette.Guide);

/// <summary>Words beside a point of the chart.</summary>
internal sealed record Note(string Text, double X, double Y, Side Side) : Mark(null, Palette.Ink);

internal enum Side
{
    Above,
    Below,
    Left,
    Right,
}

/// <summary>A number in each cell of a square grid, shaded from white at 0 to full colour at the top.</summary>
internal sealed record HeatMap(Stroke Stroke, IReadOnlyList<double> Centres, double[,] Values, double Top)
    : Mark(null, Stroke)
{
    public IEnumerable<(int X, int Y)> Cells =>
        Enumerable.Range(0, Centres.Count * Centres.Count).Select(cell => Math.DivRem(cell, Centres.Count));
}

internal sealed record Bars(IReadOnlyList<Bar> Items) : Mark(null, Palette.Ink);

/// <summary>A bar, with its name on the axis and <paramref name="Caption"/> at its end.</summary>
internal sealed record Bar(string Name, double Value, string Caption, Stroke Stroke);
