using R2Bandit.Experiments.Cells;
using R2Bandit.Experiments.Columns;
using R2Bandit.Experiments.Notes;
using R2Bandit.Experiments.Observations;

namespace R2Bandit.Experiments.Arms;

/// <summary>
/// Tells the rows that sum up other rows from the arms themselves, by their labels and their numbers.
/// </summary>
internal sealed class TotalRows
{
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
            && !IsUnnamed(rows) && TotalLabels.Of(rows.Name) == TotalLabel.None && !subtotals.Contains(rows));
    }

    public bool IsTotal(ArmRows rows)
    {
        if (ordinary.Count == 0)
            return IsUnnamed(rows) ? rows.Label == TotalLabel.Plain : TotalLabels.IsPlain(rows.Name);
        if (subtotals.Contains(rows) || IsReportTotal(rows.Name))
            return true;
        if (rows.Label == TotalLabel.Plain)
        {
            return IsUnnamed(rows) || TotalLabels.Of(rows.Name) != TotalLabel.None
                || Own(rows).Count > 0 || CouldBeTotal(rows);
        }

        var label = IsUnnamed(rows) ? TotalLabel.Possible : TotalLabels.Of(rows.Name);
        if (label == TotalLabel.None || (label == TotalLabel.Plain && CouldBeTotal(rows)))
            return label == TotalLabel.Plain;
        // The total of a report counts rows such as "(not set)", or leaves them out.
        var named = ordinary.FindAll(arm => !arm.IsPlaceholder);
        return (ordinary.DistinctBy(arm => arm.Name).Count() > 1
                && (SumsUp(rows, ordinary, label) || SumsUp(rows, named, label)))
            || SumsUp(rows, ordinary.FindAll(arm => arm.Name == TotalLabels.Remove(rows.Name)), label);
    }

    /// <summary>Whether a total does not add up, which may mean that the export lacks rows.</summary>
    public bool IsUnequal(ArmRows total) => !layout.IsOneRowAnObservation && total.Lines.Count == 1
        && (IsUnnamed(total) || TotalLabels.IsPlain(total.Name)) && !AddsUp(total, ordinary);

    /// <summary>Whether only its name makes it a total: its outcome is not that of the rows it would sum.</summary>
    public bool MayBeArm(ArmRows total) =>
        total is { Label: TotalLabel.None, Lines.Count: > 0 } && !layout.IsOneRowAnObservation && !IsUnnamed(total)
        && !IsReportTotal(total.Name) && !IsSumOfMeans(total) && !AddsUp(total, ordinary, whateverTheTrials: true)
        && !AddsUp(total, ordinary.FindAll(arm => arm.Name == TotalLabels.Remove(total.Name)), whateverTheTrials: true);

    /// <summary>A caution about rows that were kept although they look like a total.</summary>
    public ReadingNote? Caution(ArmRows kept)
    {
        bool isNearlySubtotal = kept.Label == TotalLabel.Possible
            && Own(kept).Sum(part => part.Whole.Count) is var others and > 0
            && kept.Whole.Count >= NearlyAll * others && kept.Whole.Count <= others;
        var rest = kept == all[^1] ? ordinary.FindAll(arm => arm.Name != kept.Name) : [];
        bool isSum = rest.DistinctBy(arm => arm.Name).Count() > 1 && layout.FixedArm is null
            && !layout.IsOneRowAnObservation && AddsUp(kept, rest);
        return isNearlySubtotal || isSum || TotalLabels.IsPlain(kept.Name) || IsUnnamed(kept)
            ? new(isSum ? NoteKind.ArmEqualsTotal : NoteKind.ArmLikeTotal, kept.Lines, kept.Name)
            {
                Flags = isNearlySubtotal ? "--where" : $"--exclude {Message.Quote(kept.Name)}",
            }
            : null;
    }

    private static bool IsUnnamed(ArmRows rows) => rows.Name is "" or "-" or "--" or "—" or "–";

    /// <summary>
    /// An advertising report has several, such as "Total: Account", and some are smaller than an arm.
    /// </summary>
    private bool IsReportTotal(string name) =>
        TotalLabels.IsPlain(name) && name.AsSpan().TrimEnd(':').Contains(':')
        && all.Exists(rows => rows.Name.Contains(':') && TotalLabels.IsPlain(rows.Name) && CouldBeTotal(rows));

    /// <summary>A spreadsheet's row of sums adds up the means or the rates too. The margin is for weights.</summary>
    private bool IsSumOfMeans(ArmRows total) => layout.Outcome is ColumnRole.Mean or ColumnRole.Rate
        && ordinary.Sum(rows => rows.Lines.Count * rows.Whole.Mean) is var sum
        && Math.Abs(total.Whole.Mean - sum) <= 0.05 * Math.Abs(sum);

    /// <summary>The same arm's rows that are less like a total.</summary>
    private List<ArmRows> Own(ArmRows rows) =>
        all.FindAll(other => other.Name == rows.Name && other.Label < rows.Label && other.Lines.Count > 0);

    private bool IsSubtotal(ArmRows rows) =>
        rows.Label is TotalLabel.Faint or TotalLabel.Possible && !IsUnnamed(rows) && Own(rows) is var parts
        && (rows.Label == TotalLabel.Possible || parts.Sum(part => part.Lines.Count) > rows.Lines.Count)
        && SumsUp(rows, parts, rows.Label);

    /// <summary>A total of unique visitors need not be the sum of the rows, but is larger than any one arm.</summary>
    private bool CouldBeTotal(ArmRows rows) => rows.Lines.Count == 0 || (layout.IsOneRowAnObservation
        ? rows.Lines.Count == 1
        : ordinary.TrueForAll(arm => arm.Whole.Count < rows.Whole.Count));

    /// <summary>
    /// A total's mean may be rounded more coarsely than the others. A row called "All", unlike "All features", may also
    /// give a plain average of the rows' means, so any mean among theirs will do.
    /// </summary>
    private bool SumsUp(ArmRows rows, List<ArmRows> parts, TotalLabel label)
    {
        var (whole, sum) = (rows.Whole, RewardSummary.Total(parts.Select(part => part.Whole)));
        double rounding = Math.Min(0.01 * Math.Abs(sum.Mean), Math.Pow(10, -Math.Max(1, rows.Decimals)) / 2);
        bool isAmong = parts.Exists(part => part.Whole.Mean <= whole.Mean)
            && parts.Exists(part => part.Whole.Mean >= whole.Mean);
        return AddsUp(rows, parts)
            || (layout.Outcome is ColumnRole.Mean or ColumnRole.Rate or ColumnRole.Sum && sum.Count > 0
                && whole.Count == sum.Count
                && (Math.Abs(whole.Mean - sum.Mean) <= rounding || (isAmong && label > TotalLabel.Faint)));
    }

    /// <summary>Whether the trials and the outcome are those of the parts, but for the rounding of the cells.</summary>
    private bool AddsUp(ArmRows rows, List<ArmRows> parts, bool whateverTheTrials = false)
    {
        var (whole, sum) = (rows.Whole, RewardSummary.Total(parts.Select(part => part.Whole)));
        if (sum.Count == 0)
            return false;
        double unit = Math.Pow(10, -parts.Append(rows).Max(part => part.Decimals));
        double cells = rows.Lines.Count + parts.Sum(part => part.Lines.Count);
        bool IsNear(double one, double other, double rounding) =>
            Math.Abs(one - other) <= rounding + 1e-9 * Math.Abs(other);
        if (layout.IsOneRowAnObservation)
        {
            return rows.Lines.Count == 1 && sum.Count > 1
                && (IsNear(whole.Sum, sum.Sum, double.IsInteger(sum.Sum) ? 0 : 0.005 * cells)
                    || IsNear(whole.Mean, sum.Mean, 0.01 * Math.Abs(sum.Mean)));
        }

        return (whateverTheTrials || whole.Count == sum.Count) && layout.Outcome switch
        {
            ColumnRole.Successes => IsNear(whole.Sum, sum.Sum, unit < 1 ? unit * cells / 2 : 0),
            ColumnRole.Sum => IsNear(whole.Sum, sum.Sum, unit * cells / 2),
            ColumnRole.Reward => IsNear(whole.Mean, sum.Mean, 0.01 * Math.Abs(sum.Mean)),
            _ => IsNear(whole.Mean, sum.Mean, unit),
        };
    }
}
