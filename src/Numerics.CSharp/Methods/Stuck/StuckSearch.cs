namespace R2Bandit.Methods.Stuck;

/// <summary>Looks for incomplete learning where no lattice applies.</summary>
/// <remarks>
/// Equation: V is infinite if the policy can reach a belief at which it pulls only known arms while regret remains.
/// State: a few dozen futures of the arm that the policy favours.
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
        foreach (var later in Futures(arms[favorite], isOnlyUnknown).Prepend(arms[favorite]))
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
    private static IEnumerable<Belief> Futures(Belief arm, bool isOnlyUnknown)
    {
        for (int step = 0; step <= 24 && !arm.IsKnown; step++)
        {
            double mean = arm.Mean + (step % 2 == 0 ? step : -step - 1) / 4.0 * Math.Sqrt(arm.Variance);
            if (arm.Kind == BeliefKind.Beta && mean is <= 0 or >= 1)
                continue;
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
        return arm.Kind == BeliefKind.Beta ? arm.Observe(pulls, Math.Clamp(Math.Round(total), 0, pulls))
            : double.IsFinite(total) ? arm.Observe(pulls, total)
            : null;
    }
}
