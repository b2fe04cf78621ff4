using R2Bandit.Experiments.Observations;

namespace R2Bandit.Experiments.Arms;

/// <summary>Turns rows that each hold an arm's total so far into what each period added.</summary>
internal static class RunningTotals
{
    /// <summary>Tuned. Two periods rise by chance too often, so the second must be this many times the first.</summary>
    private const double LeastRiseOfTwo = 1.5;

    /// <summary>Whether every arm's trials rise strictly from period to period.</summary>
    public static bool AreLikely(IEnumerable<ArmPeriods> arms, PeriodGrid grid, bool areCalledTotals)
    {
        double[][] trials =
        [
            .. arms.Select(arm => grid.InOrder(arm.Keys).Select(period => arm[period].Count).ToArray())
                .Where(counts => counts.Length > 1),
        ];
        double leastRise = areCalledTotals || trials.Any(counts => counts.Length > 2) ? 1 : LeastRiseOfTwo;
        return trials.Length > 0
            && trials.All(counts => counts.Zip(counts.Skip(1)).All(pair => pair.Second > leastRise * pair.First));
    }

    /// <summary>
    /// What the chosen periods added. Rows of one period add up if their words, such as countries, differ; else the
    /// largest counts. If the total ever falls, only the latest is kept.
    /// </summary>
    public static ArmPeriods Gains(
        IEnumerable<ArmRows> arm, Func<RunningTotal, bool> counts, PeriodGrid grid, ICollection<ReadingNote> notes)
    {
        string name = arm.First().Name;
        var rows = arm.SelectMany(
            part => part.RunningTotals.Where(counts),
            (part, row) => (row.Period, row.Words, row.IsChosen, Total: row.Row[part.Mark])).ToArray();
        if (rows.Distinct().CountBy(row => (row.Period, row.Words)).Any(alike => alike.Value > 1))
            notes.Add(new(NoteKind.RivalRunningTotals, name));

        var byPeriod = rows.GroupBy(row => row.Period, (period, all) => (
            Period: period,
            all.First().IsChosen,
            Total: RewardSummary.Total(
                all.GroupBy(row => row.Words, (_, same) => same.Reverse().MaxBy(row => row.Total.Count).Total))));
        bool isDated = grid.IsChronological && rows.All(row => row.Period > PeriodGrid.None);
        var periods = byPeriod.OrderBy(each => isDated ? each.Period : each.Total.Count).ToArray();
        periods = periods[..(Array.FindLastIndex(periods, each => each.IsChosen) + 1)];

        ArmPeriods gains = [];
        RewardSummary before = default;
        foreach (var (period, isChosen, total) in periods)
        {
            if (total.Count < before.Count && isChosen)
            {
                notes.Add(new(NoteKind.FallingTotal, name) { Numbers = [before.Count, total.Count] });
                return periods.All(each => each.IsChosen)
                    ? new ArmPeriods { [periods[^1].Period] = periods[^1].Total }
                    : throw new BanditInputException("--where cannot choose periods of a running total that falls.");
            }

            if (isChosen)
                gains[period] = total.Minus(before);
            before = total;
        }

        return gains;
    }
}
