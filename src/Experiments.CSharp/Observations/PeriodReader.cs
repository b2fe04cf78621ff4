using R2Bandit.Experiments.Cells;
using R2Bandit.Experiments.Columns;
using R2Bandit.Experiments.Tables;

namespace R2Bandit.Experiments.Observations;

/// <summary>Reads each row's period, as a key of the grid.</summary>
internal sealed class PeriodReader
{
    private readonly IRows rows;
    private readonly int[] columns;
    private readonly PeriodGrid grid;
    private readonly DateOrder order;
    private readonly LatestCell latest = new();
    private long latestKey = PeriodGrid.None;

    public PeriodReader(Table table, int[] columns, PeriodGrid grid, bool? dayFirst)
    {
        (rows, this.columns, this.grid) = (table.Rows, columns, grid);
        Form = columns is [var only] ? PeriodColumns.FormOf(table.Header, only) : PeriodForm.Label;
        order = Form == PeriodForm.Date ? DateOrder.Of(table.LongSample(columns[0]), dayFirst) : default;
    }

    public PeriodForm Form { get; }

    public long Read()
    {
        if (columns.Length > 1)
            return grid.OfLabel(string.Join(' ', columns.Select(column => rows[column].ToString())));
        var cell = rows[columns[0]];
        if (latest.Matches(cell))
            return latestKey;
        latest.Remember(cell, hasSeconds: Form == PeriodForm.Date);
        return latestKey = KeyOf(cell);
    }

    private long KeyOf(ReadOnlySpan<char> cell)
    {
        switch (Form)
        {
            case PeriodForm.Date when DateSyntax.Parse(cell) is { } written:
                var date = order.Resolve(written);
                grid.IsChronological &= !order.MayMisread(date);
                return PeriodGrid.OfDate(date.Start(order.DayFirst));
            case PeriodForm.UnixTime when DateSyntax.ParseUnixTime(cell) is { DayFirst: { } moment }:
                return PeriodGrid.OfDate(moment);
            case PeriodForm.Number when PeriodColumns.Number(cell) is { } number:
                return PeriodGrid.OfNumber(number);
            default:
                return CellText.IsEmpty(cell) ? PeriodGrid.None : grid.OfLabel(cell);
        }
    }
}
