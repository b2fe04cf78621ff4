using R2Bandit.Experiments.Cells;
using R2Bandit.Experiments.Columns;
using R2Bandit.Experiments.Notes;

namespace R2Bandit.Experiments.Observations;

/// <summary>A row under --cumulative, with its other words and its segment in each column.</summary>
internal readonly record struct RunningTotal(long Period, string Words, short[] Segments, bool IsChosen, RowValue Row);

/// <summary>The rows of one table that share an arm's name and one kind of label.</summary>
/// <param name="name">The arm's name.</param>
/// <param name="label">How plainly another cell, such as the date, calls these rows a total.</param>
/// <param name="layout">The columns that they are read from.</param>
internal sealed class ArmRows(string name, TotalLabel label, Layout layout)
{
    // By column of segments, of which the first stands for all rows; then by segment, and kind of row.
    private readonly PendingRewards?[]?[] tallies = new PendingRewards?[1 + ColumnPlan.MostSegmentColumns][];
    private readonly Extremes[] extremes = [new(), new()];
    private PendingRewards? written;

    public string Name => name;

    public TotalLabel Label => label;

    public Layout Layout => layout;

    /// <summary>Whether the name says that there is no arm, as "(not set)" does.</summary>
    public bool IsPlaceholder { get; } = Vocabulary.Placeholder.Contains(name.Replace(" ", "").Replace("_", ""));

    public bool IsNamedLikeNoArm => IsPlaceholder || TotalLabels.Of(name) != TotalLabel.None;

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
    public bool SpellsOutZeros { get; set; }

    /// <summary>The first reward that is neither 0 nor 1, and how many such rewards there are.</summary>
    public (long Line, string Text)? FirstNumeric { get; set; }

    public long NumericRows { get; set; }

    /// <summary>For totals: the most decimal places in an outcome, which tells how they were rounded.</summary>
    public int Decimals { get; set; }

    public List<RunningTotal> RunningTotals { get; } = [];

    public LineSet LinesWithoutUser { get; } = new();

    /// <summary>For each period in which a user of this arm starts, its place in the register of users.</summary>
    public Dictionary<long, int> UserStarts { get; } = [];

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

    /// <summary>Blanks and users of several arms are kept apart, since what they mean is settled last.</summary>
    public PendingRewards Tally(int column, int segment, bool isBlank, bool isShared)
    {
        ref var own = ref tallies[column];
        if (own is null || own.Length <= 4 * segment)
            Array.Resize(ref own, 8 * segment + 4);
        return own[4 * segment + (isBlank ? 1 : 0) + (isShared ? 2 : 0)] ??= new PendingRewards();
    }

    public void SeeReward(in RowValue row)
    {
        extremes[(int)DecimalMark.Point].Add(row.Outcome.Point, row.Count.Point);
        extremes[(int)DecimalMark.Comma].Add(row.Outcome.Comma, row.Count.Comma);
    }

    public void Settle(DecimalMark mark)
    {
        var rows = (written ?? Tally(0, 0, isBlank: false, isShared: false)).Under(mark);
        (Mark, Whole) = (mark, RewardSummary.Total(rows.Select(each => each.Rewards)));
    }

    /// <summary>For a column that is merely shorter than the one beside it.</summary>
    public void ForgetTrailingBlanks()
    {
        if (Lines.Count > 0 && EmptyLines.First is [var first, ..] && first > Lines.Last)
            (EmptyLines, HasBlanks) = (new LineSet(), false);
    }

    public IEnumerable<(long Period, RewardSummary Rewards)> Rewards(
        int column, int segment, bool blanks, bool shared) =>
        (tallies[column] ?? []).Skip(4 * segment).Take(shared ? 4 : 2)
            .Where((_, kind) => kind % 2 == 0 || (blanks && HasBlanks)).SelectMany(tally => tally?.Under(Mark) ?? []);
}
