using OxyPlot;

namespace R2Bandit.Cli.Output.Charts;

/// <summary>A chart's title and legend. They sit above the plot and wrap, so they can never cover the data.</summary>
internal sealed class ChartHeader
{
    public const double Margin = 14;

    private const double TitleSize = 15;
    private const double RowHeight = 21;
    private const double SwatchWidth = 28;
    private const double SwatchGap = 6;
    private const double EntryGap = 18;

    private readonly List<string> title;
    private readonly List<(Mark[] Marks, string Label, double Left, int Row)> legend = [];

    public ChartHeader(Chart chart, double width)
    {
        double room = width - (2 * Margin);
        title = ChartText.Wrap(chart.Title, TitleSize, room, bold: true);
        (double left, int row) = (0, title.Count);
        foreach (var entry in chart.Marks.Where(mark => mark is { Label: not null, InLegend: true }).GroupBy(Key))
        {
            string label = ChartText.Shorten(entry.Key.Label, PlotBuilder.FontSize, room - SwatchWidth - SwatchGap);
            double length = SwatchWidth + SwatchGap + ChartText.Width(label, PlotBuilder.FontSize);
            (left, row) = left > 0 && left + length > room ? (0, row + 1) : (left, row);
            legend.Add(([.. entry], label, Margin + left, row));
            left += length + EntryGap;
        }

        Height = Middle(legend.Count == 0 ? title.Count : row + 1) - (RowHeight / 2);
    }

    public double Height { get; }

    /// <summary>Draws one line of text, vertically centred on <paramref name="start"/>.</summary>
    public static void Write(IRenderContext canvas, ScreenPoint start, string text, double size, double weight) =>
        canvas.DrawText(
            start, text, Palette.Ink.Colour, null, size, weight, verticalAlignment: VerticalAlignment.Middle);

    public void Draw(IRenderContext canvas)
    {
        foreach ((int row, string line) in title.Index())
            Write(canvas, new(Margin, Middle(row)), line, TitleSize, FontWeights.Bold);

        foreach ((Mark[] marks, string label, double left, int row) in legend)
        {
            foreach (Mark mark in marks)
                DrawSwatch(canvas, mark, new OxyRect(left, Middle(row) - 6, SwatchWidth, 12));
            var start = new ScreenPoint(left + SwatchWidth + SwatchGap, Middle(row));
            Write(canvas, start, label, PlotBuilder.FontSize, FontWeights.Normal);
        }
    }

    private static (string Label, Stroke Stroke) Key(Mark mark) => (mark.Label!, mark.Stroke);

    private static double Middle(int row) => 8 + ((row + 0.5) * RowHeight);

    private static void DrawSwatch(IRenderContext canvas, Mark mark, OxyRect box)
    {
        const EdgeRenderingMode Edges = EdgeRenderingMode.Automatic;
        (OxyColor colour, Dash dash, double width) = mark.Stroke;
        ScreenPoint[] across = [new(box.Left, box.Center.Y), new(box.Right, box.Center.Y)];
        if (mark is ShadedArea)
            canvas.FillRectangle(box, OxyColor.FromAColor(PlotBuilder.ShadeOpacity, colour), Edges);
        if (mark is Curve or Rule)
            canvas.DrawLine(across, colour, width, Edges, Palette.Pattern(dash));
        if (mark is Dots or Curve { Markers: true })
            canvas.FillCircle(box.Center, PlotBuilder.MarkerRadius, colour, Edges);
    }
}
