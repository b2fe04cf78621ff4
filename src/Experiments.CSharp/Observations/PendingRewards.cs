using System.Runtime.CompilerServices;

namespace R2Bandit.Experiments.Observations;

/// <summary>Rewards added up by period, under both decimal marks until the file has told which is right.</summary>
internal sealed class PendingRewards
{
    private readonly Dictionary<long, Sums> byPeriod = [];
    private (long Period, Sums? Sums) latest;

    /// <summary>Returns whether the period is new.</summary>
    public bool Add(long period, in RowValue row)
    {
        bool isNew = false;
        if (latest.Sums is not { } sums || latest.Period != period)
        {
            if (isNew = !byPeriod.TryGetValue(period, out sums))
                byPeriod.Add(period, sums = new Sums());
            latest = (period, sums);
        }

        if (sums!.Comma is not null || !row.IsUnambiguous)
            (sums.Comma ??= new(sums.Point)).Value.Add(row[DecimalMark.Comma]);
        if (row.OutcomeRole == ColumnRole.Reward)
            sums.Point.Add(RewardSummary.OfEqual(row.Outcome.Point, row.Count.Point));
        else
            sums.Point.Add(row[DecimalMark.Point]);
        return isNew;
    }

    public IEnumerable<(long Period, RewardSummary Rewards)> Under(DecimalMark mark) => byPeriod.Select(each =>
        (each.Key, mark == DecimalMark.Comma && each.Value.Comma is { } comma ? comma.Value : each.Value.Point));

    private sealed class Sums
    {
        public RewardSummary Point;

        /// <summary>Null while the two marks agree, as in most files they always do.</summary>
        public StrongBox<RewardSummary>? Comma;
    }
}
