using System.Text.RegularExpressions;

namespace R2Bandit.Experiments.Cells;

/// <summary>Orders labels such as "Week 9" and "Week 10", or "Sprint 8 2025" and "Sprint 1 2026".</summary>
internal static partial class NumberedLabel
{
    private const int Width = 20;

    /// <summary>Text whose ordinal order is that of the labels: by the year, then by each number in turn.</summary>
    public static string SortKey(string label) =>
        (Digits().Count(label) > 1 ? Year().Match(label).Value : "").PadLeft(4, '0')
        + Digits().Replace(label.ToUpperInvariant(), number => number.Value.PadLeft(Width, '0'));

    /// <summary>The label without its numbers. Only labels with the same pattern have an order.</summary>
    public static string Pattern(string label) => Digits().Replace(label.ToUpperInvariant(), "0");

    [GeneratedRegex("[0-9]+")]
    private static partial Regex Digits();

    [GeneratedRegex(@"(?<![0-9])(19|20)[0-9]{2}(?![0-9])|(?<=(FY ?|'|\b[QH][1-4][- ]))[0-9]{2}(?![0-9])")]
    private static partial Regex Year();
}
