using System.Xml;
using System.Xml.Linq;
using OxyPlot;

namespace R2Bandit.Cli.Output.Charts;

/// <summary>Draws charts side by side as one SVG drawing, fit for a file or for a web page.</summary>
internal static class SvgFigure
{
    private const double PanelWidth = 520;
    private const double LonePanelWidth = 760;
    private const double PlotHeight = 350;
    private const double BarHeight = 24;
    private const double AxisHeight = 70;
    private const double CaptionSize = 13;
    private const double CaptionRow = 18;

    /// <summary>The panels, with <paramref name="caption"/> (which may be empty) in small type below them.</summary>
    public static string Render(string caption, params IReadOnlyList<Chart> panels) =>
        Draw(caption, panels, PlotArea(panels, panels.Count == 1 ? LonePanelWidth : PanelWidth));

    /// <summary>A drawing for each panel, with axes that line up when the drawings stand side by side.</summary>
    public static IEnumerable<string> RenderApart(IReadOnlyList<Chart> panels, double panelWidth) =>
        panels.Select(chart => Draw("", [chart], PlotArea(panels, panelWidth)));

    private static OxyRect PlotArea(IReadOnlyList<Chart> panels, double width) =>
        new(0, panels.Max(chart => new ChartHeader(chart, width).Height), width, panels.Max(Height));

    private static string Draw(string caption, IReadOnlyList<Chart> panels, OxyRect plot)
    {
        double width = plot.Width * panels.Count;
        List<string> lines = ChartText.Wrap(caption, CaptionSize, width - (2 * ChartHeader.Margin), bold: false);
        double height = plot.Bottom + (lines.Count == 0 ? 0 : (lines.Count + 0.6) * CaptionRow);

        XElement drawing = Sheet(width, height, string.Join("; ", panels.Select(chart => chart.Title)));
        drawing.Add(panels.Select((chart, at) => Panel(chart, plot, at * plot.Width)));
        drawing.Add(Caption(lines, plot.Bottom));
        return Serialize(drawing);
    }

    private static double Height(Chart chart) =>
        Math.Max(PlotHeight, AxisHeight + (BarHeight * chart.Marks.OfType<Bars>().Sum(bars => bars.Items.Count)));

    private static XElement Sheet(double width, double height, string title) => new(
        SvgCanvas.Svg + "svg",
        new XAttribute("width", SvgCanvas.Pixels(width)),
        new XAttribute("height", SvgCanvas.Pixels(height)),
        new XAttribute("viewBox", $"0 0 {SvgCanvas.Pixels(width)} {SvgCanvas.Pixels(height)}"),
        new XAttribute("role", "img"),
        new XAttribute("font-family", ChartText.FontFamily),
        new XAttribute("stroke-linejoin", "round"),
        new XElement(SvgCanvas.Svg + "title", ChartText.Printable(title)),
        new XElement(
            SvgCanvas.Svg + "rect",
            new XAttribute("width", "100%"),
            new XAttribute("height", "100%"),
            new XAttribute("fill", "#ffffff")));

    private static XElement Panel(Chart chart, OxyRect plot, double left)
    {
        var canvas = new SvgCanvas();
        new ChartHeader(chart, plot.Width).Draw(canvas);
        PlotModel model = PlotBuilder.Build(chart);
        ((IPlotModel)model).Update(updateData: true);
        ((IPlotModel)model).Render(canvas, plot);

        // OxyPlot would otherwise swallow the exception and draw its stack trace.
        if (model.GetLastPlotException() is { } failure)
            throw new InvalidOperationException($"The chart '{chart.Title}' could not be drawn.", failure);

        canvas.Root.Add(new XAttribute("transform", $"translate({SvgCanvas.Pixels(left)})"));
        return canvas.Root;
    }

    private static XElement Caption(List<string> lines, double top)
    {
        var canvas = new SvgCanvas();
        foreach ((int row, string line) in lines.Index())
        {
            var start = new ScreenPoint(ChartHeader.Margin, top + ((row + 0.5) * CaptionRow));
            ChartHeader.Write(canvas, start, line, CaptionSize, FontWeights.Normal);
        }

        return canvas.Root;
    }

    private static string Serialize(XElement drawing)
    {
        using var text = new StringWriter();
        var settings = new XmlWriterSettings { OmitXmlDeclaration = true, Indent = true, NewLineChars = "\n" };
        using (var writer = XmlWriter.Create(text, settings))
        {
            drawing.WriteTo(writer);
        }

        return text + "\n";
    }
}
