using System.Text.RegularExpressions;
using R2Bandit.Cli.Input.Experiments.Columns;
using R2Bandit.Cli.Text;

namespace R2Bandit.Cli.Input.Experiments.Arms;

/// <summary>
/// Tells the rows that sum up other rows from the arms themselves, by their labels and their numbers.
/// </summary>
internal sealed partial class TotalRows
{
    private const string Total =
        "(grand |sub-? ?)?totals?|totale|totaal|gesamt(summe|ergebnis)?|summe|итого|всего|合计|总计|合計";

    private const string All = "all|overall|sum|average|mean|combined|alle|tous|todos";

    /// <summary>
    /// Tuned. A total of unique users falls short of the sum of its parts, but seldom by more than this.
    /// </summary>
    private const double NearlyAll = 0.9;

    private readonly List<ArmRows> all;
    private readonly Layout layout;
    private readonly HashSet<ArmRows> subtotals;

    // The rows that are surely an arm's own.
    private readonly List<ArmRows> ordinary;

    public TotalRows(List<ArmRows> all, Layout layout)
    {
        (this.all, this.layout) = (all, layout);
        subtotals = [.. all.Where(IsSubtotal)];
        ordinary = all.FindAll(rows => rows is { Label: not TotalLabel.Plain, Lines.Count: > 0 }
            && !IsUnnamed(rows) && LabelOf(rows.Name) == TotalLabel.None && !subtotals.Contains(rows));
    }

    public static TotalLabel LabelOf(ReadOnlySpan<char> cell) =>
        IsPlainLabel(cell) ? TotalLabel.Plain
        : cell is [>= '0' and <= '9', ..] || !AnyLabel().IsMatch(cell) ? TotalLabel.None
        : PossibleLabel().IsMatch(cell) ? TotalLabel.Possible
        : TotalLabel.Faint;

    /// <summary>Ids and dates have digits, which spares most cells the pattern.</summary>
    public static bool IsPlainLabel(ReadOnlySpan<char> cell) =>
        cell is not [>= '0' and <= '9', ..] && (!cell.ContainsAnyInRange('0', '9') || cell.Contains(':'))
        && PlainLabel().IsMatch(cell);

    public bool IsTotal(ArmRows rows)
    {
        if (ordinary.Count == 0)
            return IsUnnamed(rows) ? rows.Label == TotalLabel.Plain : IsPlainLabel(rows.Name);
        if (subtotals.Contains(rows) || IsReportTotal(rows.Name))
            return true;
        if (rows.Label == TotalLabel.Plain)
        {
            return IsUnnamed(rows) || LabelOf(rows.Name) != TotalLabel.None
                || Own(rows).Count > 0 || CouldBeTotal(rows);
        }

        var arms = ordinary.GroupBy(arm => arm.Name).ToList();
        return (IsUnnamed(rows) ? TotalLabel.Possible : LabelOf(rows.Name)) switch
        {
            TotalLabel.None => false,
            TotalLabel.Plain when CouldBeTotal(rows) => true,
            _ => (arms.Count > 1 && AddsUp(rows, ordinary))
                || arms.Exists(arm => WithoutLabel(rows.Name) == arm.Key && AddsUp(rows, arm)),
        };
    }

    /// <summary>A remark on a total that does not add up, which may mean that the export lacks rows.</summary>
    public string Discrepancy(ArmRows total) =>
        !layout.IsOneRowAnObservation && total.Lines.Count == 1 && (IsUnnamed(total) || IsPlainLabel(total.Name))
        && !AddsUp(total, ordinary)
            ? " It is not the sum of the arms."
            : "";

    /// <summary>A caution about rows that were kept although they look like a total.</summary>
    public string? Doubt(ArmRows kept)
    {
        string rows = $"{Wording.Quote(kept.Name)} ({kept.Lines})";
        if (kept.Label == TotalLabel.Possible && Own(kept).Sum(part => part.Whole.Count) is var others and > 0
            && kept.Whole.Count >= NearlyAll * others && kept.Whole.Count <= others)
        {
            return $"{rows} may be a total of that arm's other rows, but does not add up, so it is counted too. "
                + "--where can leave it out.";
        }

        var rest = ordinary.FindAll(arm => arm.Name != kept.Name);
        bool isSum = kept == all[^1] && rest.DistinctBy(arm => arm.Name).Count() > 1 && layout.FixedArm is null
            && !layout.IsOneRowAnObservation && AddsUp(kept, rest);
        string? doubt = isSum ? "equals the sum of the other arms, but is not called a total"
            : IsPlainLabel(kept.Name) || IsUnnamed(kept) ? "is not the sum of the other arms"
            : null;
        return doubt is null ? null : $"{rows} {doubt}, so it is read as an arm. --exclude leaves it out.";
    }

    private static bool IsUnnamed(ArmRows rows) => rows.Name is "" or "-" or "--" or "—" or "–";

    /// <summary>
    /// An advertising report has several, such as "Total: Account", and some are smaller than an arm.
    /// </summary>
    private bool IsReportTotal(string name) =>
        IsPlainLabel(name) && name.AsSpan().TrimEnd(':').Contains(':')
        && all.Exists(rows => rows.Name.Contains(':') && IsPlainLabel(rows.Name) && CouldBeTotal(rows));

    private static string WithoutLabel(string name) => AnyLabel().Replace(name, "").Trim(' ', ':', '-', '(', ')');

    /// <summary>The same arm's rows that are less like a total.</summary>
    private List<ArmRows> Own(ArmRows rows) =>
        all.FindAll(other => other.Name == rows.Name && other.Label < rows.Label && other.Lines.Count > 0);

    private bool IsSubtotal(ArmRows rows) =>
        rows.Label is TotalLabel.Faint or TotalLabel.Possible && !IsUnnamed(rows) && Own(rows) is var parts
        && (rows.Label == TotalLabel.Possible || parts.Sum(part => part.Lines.Count) > rows.Lines.Count)
        && AddsUp(rows, parts);

    /// <summary>A total of unique visitors need not be the sum of the rows, but is larger than any one arm.</summary>
    private bool CouldBeTotal(ArmRows rows) => rows.Lines.Count == 0 || (layout.IsOneRowAnObservation
        ? rows.Lines.Count == 1
        : ordinary.TrueForAll(arm => arm.Whole.Count < rows.Whole.Count));

    private bool AddsUp(ArmRows rows, IEnumerable<ArmRows> parts)
    {
        var (whole, sum) = (rows.Whole, RewardSummary.Total(parts.Select(part => part.Whole)));
        // Fractional successes and sums of money are rounded to hundredths in each row.
        double rounding = double.IsInteger(sum.Sum) && double.IsInteger(whole.Sum)
            ? 0
            : 0.005 * (1 + parts.Sum(part => part.Lines.Count));
        bool sumsAgree = Math.Abs(whole.Sum - sum.Sum) <= 1e-9 * Math.Abs(sum.Sum) + rounding;
        bool meansAgree = Math.Abs(whole.Mean - sum.Mean) <= 0.01 * Math.Abs(sum.Mean);
        return sum.Count > 0 && (layout.IsOneRowAnObservation
            ? (sumsAgree || meansAgree) && rows.Lines.Count == 1 && sum.Count > 1
            : whole.Count == sum.Count && layout.Outcome switch
            {
                ColumnRole.Successes => sumsAgree,
                ColumnRole.Sum => sumsAgree || meansAgree,
                _ => true,
            });
    }

    [GeneratedRegex($@"^\W*({Total})(( général| general| geral)?\W*$|\s?:\s)", RegexOptions.IgnoreCase)]
    private static partial Regex PlainLabel();

    [GeneratedRegex($@"\b({Total})\b|^\W*({All})\W*$", RegexOptions.IgnoreCase)]
    private static partial Regex PossibleLabel();

    [GeneratedRegex($@"\b({Total}|{All})\b", RegexOptions.IgnoreCase)]
    private static partial Regex AnyLabel();
}
