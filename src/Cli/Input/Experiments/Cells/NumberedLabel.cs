using System.Text.RegularExpressions;

namespace R2Bandit.Cli.Input.Experiments.Cells;

/// <summary>Orders labels such as "Week 9" and "Week 10", or 2026-W05 and 2026-W11, by their numbers.</summary>
internal static partial class NumberedLabel
{
    private const int Width = 20;

    /// <summary>Text whose ordinal order is that of the labels.</summary>
    public static string SortKey(string label) =>
        Digits().Replace(label.ToUpperInvariant(), number => number.Value.PadLeft(Width, '0'));

    /// <summary>The label without its numbers. Only labels with the same pattern have an order.</summary>
    public static string Pattern(string label) => Digits().Replace(label.ToUpperInvariant(), "0");

    [GeneratedRegex("[0-9]+")]
    private static partial Regex Digits();
}
