using System.Text.RegularExpressions;
using R2Bandit.Cli.Input.Experiments.Cells;
using R2Bandit.Cli.Input.Experiments.Columns;
using R2Bandit.Cli.Text;

namespace R2Bandit.Cli.Input.Experiments.Arms;

/// <summary>
/// Tells the rows that sum up other rows from the arms themselves, by their labels and their numbers.
/// </summary>
internal sealed partial class TotalRows(List<ArmRows> all, Layout layout, DecimalMark mark)
{
    private const string Total =
        "(grand |sub-? ?)?totals?|totale|totaal|gesamt(summe|ergebnis)?|summe|итого|всего|合计|总计|合計";

    private readonly List<ArmRows> ordinary = all.FindAll(
        rows => rows is { Label: TotalLabel.None, Name.Length: > 0, Lines.Count: > 0 }
            && LabelOf(rows.Name) == TotalLabel.None);

    public static TotalLabel LabelOf(ReadOnlySpan<char> cell) =>
        IsPlainLabel(cell) ? TotalLabel.Plain
        : cell is not [>= '0' and <= '9', ..] && PossibleLabel().IsMatch(cell) ? TotalLabel.Possible
        : TotalLabel.None;

    /// <summary>Ids and dates have digits, which spares most cells the pattern.</summary>
    public static bool IsPlainLabel(ReadOnlySpan<char> cell) =>
        !cell.ContainsAnyInRange('0', '9') && PlainLabel().IsMatch(cell);

    public bool IsTotal(ArmRows rows)
    {
        if (ordinary.Count == 0)
            return rows.Name.Length == 0 ? rows.Label != TotalLabel.None : IsPlainLabel(rows.Name);
        if (rows.Label == TotalLabel.Plain)
            return true;
        if (rows.Label == TotalLabel.Possible && AddsUp(rows, ordinary.FindAll(arm => arm.Name == rows.Name)))
            return true;
        return (rows.Name.Length == 0 ? TotalLabel.Possible : LabelOf(rows.Name)) switch
        {
            TotalLabel.None => false,
            TotalLabel.Plain when CouldBeTotal(rows) => true,
            _ => (ordinary.Count > 1 && AddsUp(rows, ordinary)) || ordinary.Exists(arm => IsSubtotalOf(rows, arm)),
        };
    }

    /// <summary>A remark on a total that does not add up, which may mean that the export lacks rows.</summary>
    public string Discrepancy(ArmRows total) =>
        !layout.IsOneRowAnObservation && total.Lines.Count == 1 && (total.Name.Length == 0 || IsPlainLabel(total.Name))
        && !AddsUp(total, ordinary)
            ? " It is not the sum of the arms."
            : "";

    /// <summary>A caution about rows that were kept as an arm although they look like a total.</summary>
    public string? Doubt(ArmRows kept)
    {
        var others = ordinary.FindAll(arm => arm != kept);
        bool isSum = kept == all[^1] && others.Count > 1 && !layout.IsOneRowAnObservation && AddsUp(kept, others);
        string? doubt = isSum ? "equals the sum of the other arms, but is not called a total"
            : IsPlainLabel(kept.Name) ? "is not the sum of the other arms"
            : null;
        return doubt is null
            ? null
            : $"{Wording.Quote(kept.Name)} ({kept.Lines}) {doubt}, so it is read as an arm. --exclude leaves it out.";
    }

    /// <summary>A total of unique visitors need not be the sum of the rows, but is larger than any one arm.</summary>
    private bool CouldBeTotal(ArmRows rows) => rows.Lines.Count == 0 || (layout.IsOneRowAnObservation
        ? rows.Lines.Count == 1
        : ordinary.TrueForAll(arm => arm[mark].Count < rows[mark].Count));

    private bool IsSubtotalOf(ArmRows rows, ArmRows arm) =>
        PossibleLabel().Replace(rows.Name, "").Trim(' ', ':', '-', '(', ')') == arm.Name && AddsUp(rows, [arm]);

    private bool AddsUp(ArmRows rows, List<ArmRows> parts)
    {
        var whole = rows[mark];
        var sum = parts.Aggregate(default(RewardSummary), (summary, part) => summary.Plus(part[mark]));
        bool sumsAgree = Math.Abs(whole.Sum - sum.Sum) <= 1e-9 * Math.Abs(sum.Sum);
        bool meansAgree = Math.Abs(whole.Mean - sum.Mean) <= 0.01 * Math.Abs(sum.Mean);
        return sum.Count > 0 && (layout.IsOneRowAnObservation
            ? (sumsAgree || meansAgree) && rows.Lines.Count == 1 && sum.Count > 1
            : whole.Count == sum.Count && (sumsAgree || layout.Outcome != ColumnRole.Successes));
    }

    [GeneratedRegex($@"^\W*({Total})( général| general| geral)?\W*$", RegexOptions.IgnoreCase)]
    private static partial Regex PlainLabel();

    [GeneratedRegex($@"\b({Total}|all|overall|sum|average|mean|combined|alle|tous|todos)\b", RegexOptions.IgnoreCase)]
    private static partial Regex PossibleLabel();
}
