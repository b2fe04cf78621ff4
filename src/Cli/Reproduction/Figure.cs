using R2Bandit.Cli.Output;
using R2Bandit.Cli.Output.Charts;

namespace R2Bandit.Cli.Reproduction;

/// <summary>Two panels, and a caption that gives their settings.</summary>
internal sealed record Figure(string Title, string Caption, Chart Left, Chart Right)
{
    public static IReadOnlyList<string> Columns { get; } = ["panel", "series", "x", "y", "lower", "upper", "value"];

    /// <summary>Every point that is drawn, so the data and the drawing cannot disagree.</summary>
    public IEnumerable<CsvCell[]> Rows() =>
        Left.Marks.SelectMany(mark => Rows("left", mark)).Concat(Right.Marks.SelectMany(mark => Rows("right", mark)));

    private static IEnumerable<CsvCell[]> Rows(string panel, Mark mark) => mark switch
    {
        Curve curve => curve.X.Select((x, at) => Row(panel, mark, x, curve.Y[at])),
        Dots dots => dots.X.Select((x, at) => Row(panel, mark, x, dots.Y[at])),
        ShadedArea shaded => shaded.X.Select((x, at) => Row(panel, mark, x, null, shaded.Lower[at], shaded.Upper[at])),
        HeatMap map => map.Cells.Select(cell => Row(
            panel, mark, map.Centres[cell.X], map.Centres[cell.Y], value: map.Values[cell.X, cell.Y])),
        Rule { Label: not null } rule => [Row(panel, mark, rule.X, rule.Y)],
        _ => [],
    };

    private static CsvCell[] Row(
        string panel, Mark mark, double? x, double? y, double? lower = null, double? upper = null,
        double? value = null) => [panel, mark.Label, x, y, lower, upper, value];
}
