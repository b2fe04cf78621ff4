using R2Bandit.Experiments.Observations;

namespace R2Bandit.Experiments.Arms;

/// <summary>One arm's rewards under each period's key.</summary>
internal sealed class ArmPeriods : Dictionary<long, RewardSummary>
{
    public RewardSummary Total => RewardSummary.Total(Values);

    public void Include(long period, RewardSummary rewards) =>
        this[period] = this.GetValueOrDefault(period).Plus(rewards);

    /// <summary>
    /// The rewards in wider periods. A period that cannot stand alone, as when late clicks outnumber its impressions,
    /// joins the one before it, or the one after if it is the first.
    /// </summary>
    public List<(long Period, RewardSummary Rewards)> Regroup(Func<long, long> widen, PeriodGrid grid)
    {
        ArmPeriods wider = [];
        foreach (var (period, rewards) in this)
            wider.Include(widen(period), rewards);

        List<(long Period, RewardSummary Rewards)> possible = [];
        foreach (long period in grid.InOrder(wider.Keys))
        {
            possible.Add((period, wider[period]));
            while (possible is [.., var earlier, var later]
                && !(earlier.Rewards.IsPossible && later.Rewards.IsPossible))
            {
                possible.RemoveAt(possible.Count - 1);
                possible[^1] =
                    (earlier.Rewards.IsPossible ? earlier.Period : later.Period, earlier.Rewards.Plus(later.Rewards));
            }
        }

        return possible;
    }
}
