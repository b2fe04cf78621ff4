using R2Bandit.Cli.Input.Experiments.Arms;
using R2Bandit.Cli.Text;

namespace R2Bandit.Cli.Input.Experiments.Periods;

/// <summary>Rows that each hold an arm's total so far. They are kept, and turned into what each period added.</summary>
internal sealed class RunningTotals(PeriodGrid grid)
{
    /// <summary>Tuned. Two periods rise by chance too often, so the second must be this many times the first.</summary>
    private const double LeastRiseOfTwo = 1.5;

    private readonly List<Snapshot> snapshots = [];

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
    /// Rows of one period add up if their segments, such as countries, differ; else the largest counts.
    /// </summary>
    public void Add(ArmRows arm, long period, string segment, RowValue row) =>
        snapshots.Add(new Snapshot(arm, period, segment, row));

    /// <summary>An arm's latest total, split into periods if it never fell. A note says if it did.</summary>
    public ArmPeriods Of(IEnumerable<ArmRows> arm, bool blanksAreZero, List<string> notes)
    {
        HashSet<ArmRows> own = [.. arm];
        var rows = snapshots.FindAll(each => own.Contains(each.Arm) && (blanksAreZero || !each.Row.IsBlank));
        if (rows.Distinct().CountBy(each => (each.Period, each.Segment)).Any(alike => alike.Value > 1))
        {
            notes.Add(
                $"{Wording.Quote(own.First().Name)} has several rows for one period, and only the one with the most "
                + "trials counts. If they are segments, choose one with --where.");
        }

        var byPeriod = rows.GroupBy(each => each.Period, (period, all) => (Period: period, Total: Total(all)))
            .ToArray();
        bool isDated = grid.IsChronological && byPeriod.All(each => each.Period > PeriodGrid.None);
        byPeriod = [.. byPeriod.OrderBy(each => isDated ? each.Period : each.Total.Count)];

        ArmPeriods added = [];
        RewardSummary before = default;
        foreach (var (period, total) in byPeriod)
        {
            if (total.Count < before.Count)
            {
                notes.Add(
                    $"The trials of {Wording.Quote(own.First().Name)} fall from {before.Count:N0} to {total.Count:N0}, "
                    + "which a running total does not do. If rows are each period's own, leave out --cumulative.");
                return new ArmPeriods { [byPeriod[^1].Period] = byPeriod[^1].Total };
            }

            added[period] = total.Minus(before);
            before = total;
        }

        return added;
    }

    private static RewardSummary Total(IEnumerable<Snapshot> period) => RewardSummary.Total(
        period.GroupBy(each => each.Segment, each => each.Row[each.Arm.Mark])
            .Select(segment => segment.Reverse().MaxBy(total => total.Count)));

    private readonly record struct Snapshot(ArmRows Arm, long Period, string Segment, RowValue Row);
}
