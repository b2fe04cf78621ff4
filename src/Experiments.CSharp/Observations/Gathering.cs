namespace R2Bandit.Experiments.Observations;

/// <summary>What the files of one experiment share while they are read: periods, segments and users.</summary>
internal sealed class Gathering(ReadingOptions options)
{
    public ReadingOptions Options => options;

    public PeriodGrid Grid { get; } = new(staysExact: options.IsCumulative);

    /// <summary>As the first file has them.</summary>
    public SegmentColumn[] Segments { get; set; } = [];

    /// <summary>Takes the rows under --unit.</summary>
    public UserRegister? Users { get; } = options.Unit is null ? null : new UserRegister();

    /// <summary>Sees the ids of a log that is read without --unit.</summary>
    public RepeatWatch? Repeats { get; set; }

    public Overlaps Overlaps { get; } = new();

    /// <summary>How many files have been read.</summary>
    public int Files { get; set; }

    /// <summary>Whether any cell was read as a date.</summary>
    public bool HasDates { get; set; }

    public bool HasCapped { get; private set; }

    /// <summary>Counts a row or a user for its arm, and for its current segment in each column.</summary>
    public void Count(ArmRows arm, long period, in RowValue row, bool isShared = false)
    {
        if (options.Cap is { } cap && Math.Max(row.Outcome.Point, row.Outcome.Comma) > cap)
        {
            HasCapped = true;
            CountAsItIs(arm, period, row.CappedAt(cap), isShared);
        }
        else
        {
            CountAsItIs(arm, period, row, isShared);
        }
    }

    private void CountAsItIs(ArmRows arm, long period, in RowValue row, bool isShared)
    {
        arm.Tally(0, 0, row.IsBlank, isShared).Add(period, row);
        if (row is { OutcomeRole: ColumnRole.Reward, IsBlank: false }
            && (!isShared || options.KeepsSharedUsers == true))
        {
            arm.SeeReward(row);
        }

        for (int column = 0; column < Segments.Length; column++)
        {
            if (Segments[column] is { IsGivenUp: false } segment
                && arm.Tally(1 + column, segment.Current, row.IsBlank, isShared).Add(PeriodGrid.DayOf(period), row))
            {
                segment.AddCell();
            }
        }
    }
}
