using R2Bandit.Experiments.Cells;
using R2Bandit.Experiments.Columns;
using R2Bandit.Experiments.Tables;

namespace R2Bandit.Experiments.Observations;

/// <summary>
/// A pivot table of totals gives a label, such as a date, once for all the rows of its group. This repeats it in each.
/// An empty label is not filled if that would repeat a row of the group: the row then really has none.
/// </summary>
internal sealed class FilledRows(IRows rows, int[] labels, int armColumn) : IRows
{
    private readonly string[] above = Array.ConvertAll(labels, _ => "");
    private readonly HashSet<string> group = [];
    private int filled;

    /// <summary>The columns in which a cell has been filled.</summary>
    public HashSet<int> Columns { get; } = [];

    public long Line => rows.Line;

    public int Width => rows.Width;

    public char? Separator => rows.Separator;

    public ReadOnlySpan<char> this[int column] =>
        Array.IndexOf(labels, column, 0, filled) is var at and >= 0 ? above[at] : rows[column];

    /// <summary>The table, filled if its periods or the labels left of its arms look like a pivot table's.</summary>
    public static Table Around(Table table, ColumnPlan plan)
    {
        var header = table.Header;
        int arm = plan.Layout[ColumnRole.Arm];
        int[] labels =
            [.. plan.Labels.Where(column => column < arm && StartsFilled(column)).Union(plan.Periods).Order()];
        bool isPivot = labels.Any(column => header.Sample(column).Count() is var heads
            && (plan.Periods.Contains(column)
                ? heads < header.FullRows
                : heads > 1 && 2 * heads <= header.FullRows + 1));
        return isPivot && !plan.Layout.IsOneRowAnObservation
            ? table with { Rows = new FilledRows(table.Rows, labels, arm) }
            : table;

        bool StartsFilled(int column) => header.Below is [var first, ..] && first.ElementAtOrDefault(column) is [_, ..];
    }

    public double? StoredNumber(int column) => rows.StoredNumber(column);

    public bool IsMerged(int column) => rows.IsMerged(column);

    public bool MoveNext()
    {
        filled = 0;
        if (!rows.MoveNext())
            return false;
        if (armColumn < 0 || rows[armColumn].IsEmpty || TotalLabels.IsPlain(rows[armColumn]))
            return true;
        string[] own = Array.ConvertAll(labels, column => rows[column].ToString());
        int empty = own.TakeWhile(cell => cell.Length == 0).Count();
        if (empty == 0 && own[0] != above[0])
            group.Clear();
        if (group.Add(string.Join('\n', [.. above[..empty], .. own[empty..], rows[armColumn].ToString()])))
            filled = empty;
        Array.Copy(own, filled, above, filled, own.Length - filled);
        Columns.UnionWith(labels[..filled]);
        return true;
    }
}
