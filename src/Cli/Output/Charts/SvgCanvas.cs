using System.Globalization;
using System.Xml.Linq;
using OxyPlot;

namespace R2Bandit.Cli.Output.Charts;

/// <summary>
/// What OxyPlot draws on. Its own SVG exporter numbers clip paths from one in each drawing, so two panels in one file
/// or page would clip each other. This one names a clip path by its rectangle, and lets the viewer anchor the text.
/// </summary>
internal sealed class SvgCanvas : ClippingRenderContext
{
    public static readonly XNamespace Svg = "http://www.w3.org/2000/svg";

    private const double LineHeight = 1.15;

    private XElement current;

    public SvgCanvas()
    {
        RendersToScreen = false;
        current = Root;
    }

    public XElement Root { get; } = new(Svg + "g");

    /// <summary>A length to a hundredth of a pixel.</summary>
    public static string Pixels(double length) => (Math.Round(length, 2) + 0.0).ToString(CultureInfo.InvariantCulture);

    public override void DrawLine(
        IList<ScreenPoint> points, OxyColor stroke, double thickness, EdgeRenderingMode edgeRenderingMode,
        double[]? dashArray, LineJoin lineJoin) =>
        Shape("polyline", OxyColors.Undefined, stroke, thickness, Points(points), Dashes(dashArray, thickness));

    public override void DrawPolygon(
        IList<ScreenPoint> points, OxyColor fill, OxyColor stroke, double thickness,
        EdgeRenderingMode edgeRenderingMode, double[]? dashArray, LineJoin lineJoin) =>
        Shape("polygon", fill, stroke, thickness, Points(points), Dashes(dashArray, thickness));

    public override void DrawEllipse(
        OxyRect rect, OxyColor fill, OxyColor stroke, double thickness, EdgeRenderingMode edgeRenderingMode) =>
        Shape(
            "circle", fill, stroke, thickness,
            At("cx", rect.Center.X), At("cy", rect.Center.Y), At("r", rect.Width / 2));

    public override void DrawText(
        ScreenPoint p, string text, OxyColor fill, string? fontFamily, double fontSize, double fontWeight,
        double rotation, HorizontalAlignment horizontalAlignment, VerticalAlignment verticalAlignment, OxySize? maxSize)
    {
        // The baseline is placed here because viewers disagree about dominant-baseline.
        double baseline = fontSize * (0.35 - (LineHeight / 2 * (int)verticalAlignment));
        string[] anchors = ["start", "middle", "end"];
        string turn = $"rotate({Pixels(rotation)} {Pixels(p.X)} {Pixels(p.Y)})";
        current.Add(new XElement(
            Svg + "text",
            At("x", p.X),
            At("y", p.Y + baseline),
            At("font-size", fontSize),
            new XAttribute("text-anchor", anchors[(int)horizontalAlignment + 1]),
            fontWeight > FontWeights.Normal ? new XAttribute("font-weight", "bold") : null,
            rotation == 0 ? null : new XAttribute("transform", turn),
            Paint("fill", fill),
            ChartText.Printable(text).Replace(ChartText.MarkupBreak, "", StringComparison.Ordinal)));
    }

    public override OxySize MeasureText(string text, string? fontFamily, double fontSize, double fontWeight) =>
        string.IsNullOrEmpty(text)
            ? OxySize.Empty
            : new(ChartText.Width(text, fontSize, fontWeight > FontWeights.Normal), LineHeight * fontSize);

    protected override void SetClip(OxyRect clippingRectangle)
    {
        OxyRect area = clippingRectangle;
        XAttribute[] box = [At("x", area.Left), At("y", area.Top), At("width", area.Width), At("height", area.Height)];
        string name = $"clip-{string.Join('-', box.Select(side => side.Value))}";
        if (!Root.Elements(Svg + "clipPath").Any(path => path.Attribute("id")!.Value == name))
            Root.Add(new XElement(Svg + "clipPath", new XAttribute("id", name), new XElement(Svg + "rect", box)));

        current = new XElement(Svg + "g", new XAttribute("clip-path", $"url(#{name})"));
        Root.Add(current);
    }

    protected override void ResetClip()
    {
        if (current != Root && !current.HasElements)
            current.Remove();

        current = Root;
    }

    private void Shape(string name, OxyColor fill, OxyColor stroke, double thickness, params XAttribute?[] geometry)
    {
        XAttribute[] outline =
            stroke.IsVisible() && thickness > 0 ? [.. Paint("stroke", stroke), At("stroke-width", thickness)] : [];
        if (fill.IsVisible() || outline.Length > 0)
            current.Add(new XElement(Svg + name, geometry, Paint("fill", fill), outline));
    }

    private static XAttribute[] Paint(string part, OxyColor colour)
    {
        XAttribute paint = new(part, colour.IsVisible() ? $"#{colour.R:x2}{colour.G:x2}{colour.B:x2}" : "none");
        return colour.A is 0 or 255 ? [paint] : [paint, At($"{part}-opacity", colour.A / 255.0)];
    }

    private static XAttribute At(string name, double length) => new(name, Pixels(length));

    private static XAttribute Points(IList<ScreenPoint> points) =>
        new("points", string.Join(' ', points.Select(point => $"{Pixels(point.X)},{Pixels(point.Y)}")));

    private static XAttribute? Dashes(double[]? pattern, double thickness) => pattern is null or []
        ? null
        : new("stroke-dasharray", string.Join(' ', pattern.Select(length => Pixels(length * thickness))));
}
