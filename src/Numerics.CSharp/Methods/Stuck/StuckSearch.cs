namespace R2Bandit.Methods.Stuck;

/// <summary>Looks for incomplete learning where no lattice applies.</summary>
/// <remarks>
/// Equation: V is infinite if the policy can reach a belief at which it pulls only known arms while regret remains.
/// State: a few dozen futures of the arm that the policy favours: across its range, and near its best rival.
/// Guarantee: a belief that is found is stuck. Finding none shows nothing.
/// Spec: Finiteness.
/// </remarks>
internal static class StuckSearch
{
    /// <summary>Tuned: under this, a share of 0 could be rounding.</summary>
    private const double LeastChance = 1e-6;

    public static Belief[]? Find(Belief[] arms, IAllocator policy, CancellationToken cancellation)
    {
        double[] allocation = new double[arms.Length];
        policy.Allocate(arms, allocation);
        int favorite = Enumerable.Range(0, arms.Length).MaxBy(arm => arms[arm].IsKnown ? 0 : allocation[arm]);
        bool isOnlyUnknown = arms.Count(arm => !arm.IsKnown) == 1;
        foreach (var later in Futures(arms, favorite, isOnlyUnknown).Prepend(arms[favorite]))
        {
            cancellation.ThrowIfCancellationRequested();
            Belief[] beliefs = [.. arms];
            beliefs[favorite] = later;
            policy.Allocate(beliefs, allocation);
            if (IsStuck(beliefs, allocation))
                return beliefs;
        }

        return null;
    }

    private static bool IsStuck(Belief[] beliefs, double[] allocation)
    {
        var unpulled = Enumerable.Range(0, beliefs.Length).Where(arm => allocation[arm] == 0).ToList();
        if (unpulled.Count(arm => !beliefs[arm].IsKnown) < beliefs.Count(arm => !arm.IsKnown))
            return false;
        var chances = Posterior.Summarize(beliefs).ProbabilityBest;
        return unpulled.Sum(arm => chances[arm]) > LeastChance;
    }

    /// <summary>
    /// Where pulls can take the favorite: to a later belief, or beside other unknown arms to a known mean.
    /// </summary>
    private static IEnumerable<Belief> Futures(Belief[] arms, int favorite, bool isOnlyUnknown)
    {
        var (arm, rival) = (arms[favorite], arms.Where((_, other) => other != favorite).MaxBy(other => other.Mean));
        var (low, high) = arm.Family.Rewards.Range;
        var across = Enumerable.Range(0, 25)
            .Select(step => arm.Mean + (step % 2 == 0 ? step : -step - 1) / 4.0 * Math.Sqrt(arm.Variance));

        // A regularizer that is a little too small stops learning only just above a tie (Proposition 2).
        var nearTie = Enumerable.Range(1, isOnlyUnknown ? 0 : 30)
            .Select(step => rival.Mean + Math.ScaleB(Math.Sqrt(rival.Variance), -step))
            .Where(mean => Math.Abs(mean - arm.Mean) <= 6 * Math.Sqrt(arm.Variance));
        foreach (double mean in arm.IsKnown ? [] : across.Concat(nearTie).Where(mean => mean > low && mean < high))
        {
            if (!isOnlyUnknown)
                yield return Belief.FromKnown(mean);
            else if (Moved(arm, mean) is { } later)
                yield return later;
        }
    }

    private static Belief? Moved(Belief arm, double mean)
    {
        long pulls = (long)Math.Clamp(arm.Count, 1, 1e15);
        double total = mean * (arm.Count + pulls) - arm.Mean * arm.Count;
        if (arm.Family.Rewards is { AreCounts: true, Range: var (low, high) })
            total = Math.Clamp(Math.Round(total), pulls * low, pulls * high);
        return double.IsFinite(total) ? arm.Observe(pulls, total) : null;
    }
}
