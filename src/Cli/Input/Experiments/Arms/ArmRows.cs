using R2Bandit.Cli.Input.Experiments.Cells;
using R2Bandit.Cli.Input.Experiments.Columns;
using R2Bandit.Cli.Input.Experiments.Periods;

namespace R2Bandit.Cli.Input.Experiments.Arms;

/// <summary>The rows of one table that share an arm's name and one kind of label.</summary>
/// <param name="name">The arm's name.</param>
/// <param name="label">How plainly another cell, such as the date, calls these rows a total.</param>
/// <param name="layout">The columns that they are read from.</param>
internal sealed class ArmRows(string name, TotalLabel label, Layout layout)
{
    private readonly PendingRewards values = new();
    private readonly PendingRewards blanks = new();
    private readonly Extremes[] extremes = [new(), new()];
    private PendingRewards? written;

    public string Name => name;

    public TotalLabel Label => label;

    public Layout Layout => layout;

    /// <summary>The rows that have a value.</summary>
    public LineSet Lines { get; } = new();

    public LineSet EmptyLines { get; private set; } = new();

    /// <summary>The rows with more successes than trials, and the error for the first if the total has too.</summary>
    public LineSet ExcessLines { get; } = new();

    public BanditInputException? FirstExcess { get; set; }

    /// <summary>Whether an empty row parts the first of these rows from the rows above.</summary>
    public bool FollowsGap { get; init; }

    public bool IsExcluded { get; init; }

    /// <summary>Whether any of the empty rows holds more than the arm's name.</summary>
    public bool HasOtherCells { get; set; }

    /// <summary>Whether a row has an empty outcome that could stand for 0.</summary>
    public bool HasBlanks { get; set; }

    /// <summary>Whether a row writes its 0 out or says "not available", so that a blank may well be no 0.</summary>
    public bool DoubtsBlanks { get; set; }

    /// <summary>The first reward that is neither 0 nor 1, and how many such rewards there are.</summary>
    public (long Line, string Text)? FirstNumeric { get; set; }

    public long NumericRows { get; set; }

    public long LatestPeriod { get; set; } = PeriodGrid.None;

    public DecimalMark Mark { get; private set; }

    /// <summary>Once the mark is settled: the sum of the rows as they are written.</summary>
    public RewardSummary Whole { get; private set; }

    public Extremes Extremes => extremes[(int)Mark];

    /// <summary>
    /// For a row that will not be counted as it is written. Totals are still told by what is written.
    /// </summary>
    public void KeepAsWritten(in RowValue row)
    {
        written ??= new PendingRewards();
        if (!row.IsBlank)
            written.Add(PeriodGrid.None, row);
    }

    public void Count(long period, in RowValue row, double? cap)
    {
        if (cap is { } most)
            Count(period, row.CappedAt(most));
        else
            Count(period, row);
    }

    public void Settle(DecimalMark mark) =>
        (Mark, Whole) = (mark, RewardSummary.Total((written ?? values).Under(mark).Select(each => each.Rewards)));

    /// <summary>For a column that is merely shorter than the one beside it.</summary>
    public void ForgetTrailingBlanks()
    {
        if (Lines.Count > 0 && EmptyLines.First > Lines.Last)
            (EmptyLines, HasBlanks) = (new LineSet(), false);
    }

    public IEnumerable<(long Period, RewardSummary Rewards)> Rewards(bool blanksAreZero) =>
        values.Under(Mark).Concat(blanksAreZero && HasBlanks ? blanks.Under(Mark) : []);

    private void Count(long period, in RowValue row)
    {
        (row.IsBlank ? blanks : values).Add(period, row);
        if (row is { OutcomeRole: ColumnRole.Reward, IsBlank: false })
        {
            extremes[(int)DecimalMark.Point].Add(row.Outcome.Point, row.Count.Point);
            extremes[(int)DecimalMark.Comma].Add(row.Outcome.Comma, row.Count.Comma);
        }
    }
}
