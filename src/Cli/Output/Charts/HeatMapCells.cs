using OxyPlot;
using OxyPlot.Annotations;

namespace R2Bandit.Cli.Output.Charts;

/// <summary>Draws a heat map as shapes with their numbers. OxyPlot's own is a bitmap, with no numbers.</summary>
internal sealed class HeatMapCells(HeatMap map) : Annotation
{
    private const double NumberSize = 11;

    public override void Render(IRenderContext rc)
    {
        foreach (var (x, y) in map.Cells)
        {
            double value = map.Values[x, y], strength = Math.Min(1, value / map.Top);
            var cell = new OxyRect(
                Transform(new DataPoint(Edge(x), Edge(y))), Transform(new DataPoint(Edge(x + 1), Edge(y + 1))));
            rc.DrawPolygon(
                [cell.TopLeft, cell.TopRight, cell.BottomRight, cell.BottomLeft],
                OxyColor.Interpolate(OxyColors.White, map.Stroke.Colour, strength), OxyColors.White, 1,
                EdgeRenderingMode);
            rc.DrawText(
                cell.Center, $"{value:0.0}", strength > 0.6 ? OxyColors.White : Palette.Ink.Colour, null, NumberSize,
                horizontalAlignment: HorizontalAlignment.Center, verticalAlignment: VerticalAlignment.Middle);
        }
    }

    /// <summary>Cells meet halfway between their centres, and the outer ones reach as far out as in.</summary>
    private double Edge(int index) =>
        index == 0 ? 2 * map.Centres[0] - Edge(1)
        : index == map.Centres.Count ? 2 * map.Centres[^1] - Edge(index - 1)
        : (map.Centres[index - 1] + map.Centres[index]) / 2;
}
