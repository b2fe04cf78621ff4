using System.Globalization;
using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace R2Bandit.Cli.Output.Charts;

/// <summary>Translates a chart's axes and marks into an OxyPlot model.</summary>
internal static class PlotBuilder
{
    public const double FontSize = 14;
    public const double MarkerRadius = 4;
    public const byte ShadeOpacity = 56;

    private const double BarNameRoom = 170;
    private const double AxisTitleRoom = 270;

    public static PlotModel Build(Chart chart)
    {
        var model = new PlotModel
        {
            Culture = CultureInfo.InvariantCulture,
            DefaultFontSize = FontSize,
            TextColor = Palette.Ink.Colour,
            PlotAreaBorderColor = Palette.Guide.Colour,
            PlotAreaBorderThickness = new OxyThickness(1, 0, 0, 1),
            Padding = new OxyThickness(12, 8, 16, 10),
        };
        Bars? bars = chart.Marks.OfType<Bars>().FirstOrDefault();
        double markerRoom = chart.Marks.Any(mark => mark is Dots or Curve { Markers: true }) ? 0.03 : 0;
        model.Axes.Add(Axis(chart.X, AxisPosition.Bottom, headroom: bars is null ? markerRoom : 0.3));
        model.Axes.Add(bars is null ? Axis(chart.Y, AxisPosition.Left, headroom: 0.05) : NameAxis(bars));
        foreach (PlotElement element in chart.Marks.OrderBy(mark => mark is not ShadedArea).Select(Element))
        {
            if (element is Series series)
                model.Series.Add(series);
            else
                model.Annotations.Add((Annotation)element);
        }

        return model;
    }

    private static Axis Axis(ChartAxis spec, AxisPosition position, double headroom)
    {
        Axis axis = spec.Logarithmic ? new DecadeAxis { PowerPadding = false } : new LinearAxis();
        axis.Position = position;
        axis.Title = ChartText.Literal(ChartText.Shorten(spec.Title, FontSize, AxisTitleRoom));
        axis.AxisTitleDistance = 8;
        axis.Minimum = spec.Minimum ?? double.NaN;
        axis.Maximum = spec.Maximum ?? double.NaN;
        axis.MinimumPadding = axis.MaximumPadding = headroom;
        axis.MinimumMajorStep = spec.Whole ? 1 : 0;
        axis.IntervalLength = position == AxisPosition.Bottom ? 70 : 32;
        axis.MinorTickSize = 0;
        axis.MajorTickSize = 4;
        axis.TicklineColor = Palette.Guide.Colour;
        axis.MajorGridlineStyle = LineStyle.Solid;
        axis.MajorGridlineColor = OxyColor.FromRgb(232, 232, 232);
        axis.LabelFormatter = value => spec.Percent ? Tick(100 * value) + "%" : Tick(value);
        return axis;
    }

    private static string Tick(double value)
    {
        string format = Math.Abs(value) is 0 or (>= 1e-5 and < 1e7) ? "#,0.##########" : "0.#########e0";
        return value.ToString(format, CultureInfo.InvariantCulture).Replace('-', '−');
    }

    private static CategoryAxis NameAxis(Bars bars)
    {
        var axis = new CategoryAxis
        {
            Position = AxisPosition.Left,
            StartPosition = 1,
            EndPosition = 0,
            GapWidth = 0.45,
            TickStyle = TickStyle.None,
            AxisTickToLabelDistance = 8,
        };
        axis.Labels.AddRange(
            bars.Items.Select(bar => ChartText.Literal(ChartText.Shorten(bar.Name, FontSize, BarNameRoom))));
        return axis;
    }

    private static PlotElement Element(Mark mark) => mark switch
    {
        Curve curve => Line(curve.Stroke, curve.X, curve.Y, joined: true, curve.Markers),
        Dots dots => Line(dots.Stroke, dots.X, dots.Y, joined: false, markers: true),
        ShadedArea shaded => Area(shaded),
        Bars bars => BarSeries(bars),
        Rule rule => new RuleLine(rule) { Layer = AnnotationLayer.BelowSeries },
        Note note => Text(note),
        HeatMap map => new HeatMapCells(map),
        _ => throw new ArgumentOutOfRangeException(nameof(mark)),
    };

    private static LineSeries Line(
        Stroke stroke, IReadOnlyList<double> x, IReadOnlyList<double> y, bool joined, bool markers)
    {
        var line = new LineSeries
        {
            Color = joined ? stroke.Colour : OxyColors.Transparent,
            StrokeThickness = stroke.Width,
            LineStyle = LineStyle.Solid,
            Dashes = Palette.Pattern(stroke.Dash),
            MinimumSegmentLength = 1,
            MarkerType = markers || x.Count == 1 ? MarkerType.Circle : MarkerType.None,
            MarkerFill = stroke.Colour,
            MarkerSize = MarkerRadius,
        };
        line.Points.AddRange(Points(x, y));
        return line;
    }

    private static AreaSeries Area(ShadedArea shaded)
    {
        var area = new AreaSeries
        {
            Color = OxyColors.Transparent,
            Fill = OxyColor.FromAColor(ShadeOpacity, shaded.Stroke.Colour),
            MinimumSegmentLength = 1,
        };
        area.Points.AddRange(Points(shaded.X, shaded.Upper));
        area.Points2.AddRange(Points(shaded.X, shaded.Lower));
        return area;
    }

    private static CaptionedBars BarSeries(Bars bars)
    {
        var series = new CaptionedBars(bars.Items);
        series.Items.AddRange(bars.Items.Select(bar => new BarItem(bar.Value) { Color = bar.Stroke.Colour }));
        return series;
    }

    private static TextAnnotation Text(Note note)
    {
        (int right, int down) = note.Side switch
        {
            Side.Above => (0, -1),
            Side.Below => (0, 1),
            Side.Left => (-1, 0),
            _ => (1, 0),
        };
        return new TextAnnotation
        {
            Text = ChartText.Literal(note.Text),
            TextPosition = new DataPoint(note.X, note.Y),
            Offset = new ScreenVector(9 * right, 7 * down),
            TextHorizontalAlignment = (HorizontalAlignment)(-right),
            TextVerticalAlignment = (VerticalAlignment)(-down),
            Padding = default,
            StrokeThickness = 0,
        };
    }

    private static IEnumerable<DataPoint> Points(IReadOnlyList<double> x, IReadOnlyList<double> y) =>
        x.Zip(y, (across, up) => double.IsFinite(up) ? new DataPoint(across, up) : DataPoint.Undefined);

    /// <summary>Ticks on powers of ten: OxyPlot's own choice gives sequences such as 100, 300, 900.</summary>
    private sealed class DecadeAxis : LogarithmicAxis
    {
        public override void GetTickValues(
            out IList<double> majorLabelValues, out IList<double> majorTickValues, out IList<double> minorTickValues)
        {
            int first = (int)Math.Ceiling(Math.Log10(ClipMinimum) - 1e-9);
            int last = (int)Math.Floor(Math.Log10(ClipMaximum) + 1e-9);
            majorLabelValues = majorTickValues =
                [.. Enumerable.Range(first, last - first + 1).Select(power => Math.Pow(10, power))];
            minorTickValues = [];
        }
    }

    private sealed class RuleLine(Rule rule) : Annotation
    {
        public override void Render(IRenderContext rc)
        {
            OxyRect area = PlotModel.PlotArea;
            ScreenPoint at = Transform(new DataPoint(rule.X ?? 1, rule.Y ?? 1));
            ScreenPoint[] ends = rule.X is null
                ? [new(area.Left, at.Y), new(area.Right, at.Y)]
                : [new(at.X, area.Top), new(at.X, area.Bottom)];
            (OxyColor colour, Dash dash, double width) = rule.Stroke;
            rc.DrawLine(ends, colour, width, EdgeRenderingMode, Palette.Pattern(dash));
        }
    }

    private sealed class CaptionedBars(IReadOnlyList<Bar> bars) : BarSeries
    {
        public override void Render(IRenderContext rc)
        {
            base.Render(rc);
            foreach ((int row, Bar bar) in bars.Index())
            {
                ScreenPoint end = this.Transform(Math.Max(bar.Value, 0), row) + new ScreenVector(6, 0);
                ChartHeader.Write(rc, end, bar.Caption, PlotBuilder.FontSize, FontWeights.Normal);
            }
        }
    }
}
