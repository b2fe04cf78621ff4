using System.Collections.Concurrent;
using R2Bandit.Beliefs;

namespace R2Bandit.Policies;

/// <summary>Keeps quantiles of beliefs that counts lead to: each takes a search, and the same ones come back.</summary>
internal sealed class QuantileMemo
{
    // Tuned: some tens of megabytes.
    private const int Most = 250_000;

    private ConcurrentDictionary<(BeliefKind, double, double, double), double>? known;
    private int added;

    public double Of(JointBelief belief, int arm, double level)
    {
        ref readonly var own = ref belief.Arms[arm];
        if (!belief.HasFamilies || !own.Family.Rewards.AreCounts)
            return belief.Quantile(arm, level);
        var (memo, key) = (known ??= [], (own.Kind, own.Parameters.First, own.Parameters.Second, level));
        if (memo.TryGetValue(key, out double quantile))
            return quantile;
        if (Interlocked.Increment(ref added) % Most == 0)
            memo.Clear();
        return memo[key] = belief.Quantile(arm, level);
    }
}
