using R2Bandit.Cli.Input.Experiments.Cells;
using R2Bandit.Cli.Input.Experiments.Columns;

namespace R2Bandit.Cli.Input.Experiments.Arms;

/// <summary>Rewards added up by period, under both decimal marks until the file has told which is right.</summary>
internal sealed class PendingRewards
{
    private readonly Dictionary<long, Sums> byPeriod = [];
    private (long Period, Sums? Sums) latest;

    public void Add(long period, in RowValue row)
    {
        if (latest.Sums is not { } sums || latest.Period != period)
        {
            if (!byPeriod.TryGetValue(period, out sums))
                byPeriod.Add(period, sums = new Sums());
            latest = (period, sums);
        }

        if (sums.Comma is not null || !row.HasOneReading)
            sums.Comma = (sums.Comma ?? sums.Point).Plus(row[DecimalMark.Comma]);
        if (row.OutcomeRole == ColumnRole.Reward)
            sums.Point.Add(RewardSummary.OfEqual(row.Outcome.Point, row.Count.Point));
        else
            sums.Point.Add(row[DecimalMark.Point]);
    }

    public IEnumerable<(long Period, RewardSummary Rewards)> Under(DecimalMark mark) => byPeriod.Select(
        each => (each.Key, mark == DecimalMark.Comma ? each.Value.Comma ?? each.Value.Point : each.Value.Point));

    private sealed class Sums
    {
        public RewardSummary Point;

        /// <summary>Null while the two readings agree, as in most files they always do.</summary>
        public RewardSummary? Comma;
    }
}
