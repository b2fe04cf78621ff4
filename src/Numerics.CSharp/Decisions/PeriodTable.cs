namespace R2Bandit.Decisions;

/// <summary>One arm's data in one period, both numbered as in their <see cref="PeriodTable"/>.</summary>
internal readonly record struct PeriodCell(int Arm, int Period, ArmData Data);

/// <summary>The arms that have data, against the periods in which they have it. Segments serve as periods.</summary>
internal sealed class PeriodTable
{
    public PeriodTable(IEnumerable<ArmData> arms, bool byPeriod = true)
    {
        Arms = [.. arms.Where(arm => arm.Trials > 0)];
        var cells = Arms.SelectMany(
            (arm, index) => arm.Cells(byPeriod).Select(cell => (cell.Label, Arm: index, cell.Data)));
        Periods =
        [
            .. cells.Where(cell => cell.Data.Trials > 0).GroupBy(cell => cell.Label, cell => (cell.Arm, cell.Data))
                .Select((group, period) => group.Select(cell => new PeriodCell(cell.Arm, period, cell.Data)).ToArray()),
        ];
        Cells = [.. Periods.SelectMany(period => period)];
        Groups = LinkArms();
    }

    public ArmData[] Arms { get; }

    /// <summary>Each period's cells. None is empty.</summary>
    public PeriodCell[][] Periods { get; }

    /// <summary>All the cells, period after period.</summary>
    public PeriodCell[] Cells { get; }

    /// <summary>
    /// The arms in groups that share periods, directly or through other arms. The group with the most trials is first,
    /// and so is the arm with the most in each group.
    /// </summary>
    public int[][] Groups { get; }

    /// <summary>How many period effects the data can tell from arm effects.</summary>
    public int PeriodFreedom => Periods.Length - Groups.Length;

    private int[][] LinkArms()
    {
        int[] groupOf = [.. Enumerable.Range(0, Arms.Length)];
        foreach (var cell in Cells)
        {
            int linked = groupOf[Periods[cell.Period][0].Arm];
            if (groupOf[cell.Arm] != linked)
                groupOf.AsSpan().Replace(groupOf[cell.Arm], linked);
        }

        return
        [
            .. Enumerable.Range(0, Arms.Length).OrderByDescending(arm => Arms[arm].Trials).GroupBy(arm => groupOf[arm])
                .OrderByDescending(group => group.Sum(arm => (double)Arms[arm].Trials))
                .Select(group => group.ToArray()),
        ];
    }
}
