using System.Collections.Concurrent;

namespace R2Bandit.Policies;

/// <summary>
/// Gittins indices for any family whose rewards are counts, at most about 1e-6 of a deviation too low. As in
/// <see cref="BetaCalibration"/>, each pass takes the rate of the best rule against a trial rate as the next trial.
/// </summary>
internal sealed class CountGittins(double discount)
{
    private const double Accuracy = 1e-6;
    private const int MostCached = 1 << 20;

    private readonly ConcurrentDictionary<(double, double), double> cache = new();
    private readonly int depth = (int)Math.Ceiling(Math.Log(Accuracy) / Math.Log(discount));
    private int cached;

    public double Index(Belief arm)
    {
        if (cache.TryGetValue(arm.Parameters, out double rate))
            return rate;
        GittinsPolicy.RequireDiscount(discount, Limits.CountDiscount, arm.Family.Syntax.Name);
        var budget = new Budget(
            FormattableString.Invariant($"'gittins:{discount}' has too many counts to follow at {arm}"),
            Limits.CountIndexWork, RunControl.Default)
        { Advice = " Use a lower discount, or Gaussian arms." };
        double deviation = Math.Sqrt(arm.Variance), step;
        rate = arm.Mean;
        do
        {
            var (gain, pulls) = new Pass(arm, rate, discount, depth, Accuracy * deviation, budget).Pull(0, 0);
            rate += step = gain / pulls;
        }
        while (step > 1e-4 * (rate - arm.Mean) && step > 1e-15 * rate);

        if (cached < MostCached && cache.TryAdd(arm.Parameters, rate))
            Interlocked.Increment(ref cached);
        return rate;
    }

    /// <summary>The best rule's discounted gain over the trial rate, and its discounted pulls.</summary>
    private sealed class Pass(Belief prior, double rate, double discount, int depth, double slack, Budget budget)
    {
        private readonly Dictionary<double, (double, double)>[] known =
            new Dictionary<double, (double, double)>[depth + 1];

        /// <summary>With one more pull, at the least, after so many pulls with this total.</summary>
        public (double Gain, double Pulls) Pull(int made, double total)
        {
            var arm = prior.Observe(made, total);
            var (gain, pulls, terms) = (arm.Mean - rate, 1.0, 0);
            foreach (var (count, chance) in arm.Family.Predict(arm))
            {
                if (chance < Accuracy * 1e-4 && count < arm.Mean)
                    continue;
                var later = Best(made + 1, total + count);
                (gain, pulls, terms) =
                    (gain + discount * chance * later.Gain, pulls + discount * chance * later.Pulls, terms + 1);
            }

            budget.Spend(terms);
            return (gain, pulls);
        }

        private (double Gain, double Pulls) Best(int made, double total)
        {
            if ((known[made] ??= []).TryGetValue(total, out var best))
                return best;
            var arm = prior.Observe(made, total);
            var tails = arm.TailsAt(rate);

            // Even knowing the mean would gain next to nothing, or not repay one more pull: then learning is over.
            bool isSettled = made == depth || discount / (1 - discount) * tails.Excess < rate - arm.Mean
                || Math.Min(tails.Shortfall, tails.Excess) * Math.Pow(discount, made) < slack;
            best = isSettled ? ((arm.Mean - rate) / (1 - discount), 1 / (1 - discount)) : Pull(made, total);
            return known[made][total] = best.Item1 > 0 ? best : default;
        }
    }
}
