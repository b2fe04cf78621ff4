using System.Numerics;
using R2Bandit.Mathematics;

namespace R2Bandit.Beliefs;

/// <summary>The mutual information, in nats, of one pull's reward and which arm is the best.</summary>
internal static class MutualInformation
{
    public static void Write(JointBelief belief, Span<double> information)
    {
        if (FollowsFromCovariances(belief))
            FromCovariances(belief, information);
        else
            FromPosteriors(belief, information);
        if (belief.HasFamilies)
            Ties.EqualizeTwins(belief.Arms, information);
    }

    /// <summary>An arm that pays nothing has no covariances, whatever it shows.</summary>
    public static bool FollowsFromCovariances(JointBelief belief) => belief.Rewards == RewardLaw.Bernoulli
        && (belief.HasFamilies || Enumerable.Range(0, belief.ArmCount).All(arm => belief.Payoff(arm) != 0));

    /// <summary>For any rewards: the expected Kullback–Leibler divergence of P(best) after the pull.</summary>
    private static void FromPosteriors(JointBelief belief, Span<double> information)
    {
        var (before, later) = (belief.Summarize().Chances, belief.Copy());
        information.Clear();
        for (int arm = 0; arm < information.Length; arm++)
        {
            foreach (var (observed, chance, _) in belief.IsKnown(arm) ? [] : belief.Predict(arm))
            {
                later.CopyFrom(belief);
                later.Observe(arm, 1, observed);
                double[] after = later.Summarize(PosteriorDetail.Chances).Chances;
                for (int best = 0; best < after.Length; best++)
                {
                    if (before[best] > 1e-300)
                        information[arm] += chance * before[best] * Divergence(new(after[best] / before[best] - 1))[0];
                }
            }
        }
    }

    /// <summary>
    /// For rewards of 0 or 1. Given that arm j is the best, an arm's rate is higher by Cov(θ, 1{j is best}) / P(j is
    /// best), and the information is the expected divergence of that rate.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    private static void FromCovariances(JointBelief belief, Span<double> information)
    {
        var summary = belief.Summarize();
        int count = information.Length, width = Vector<double>.Count;

        // Each arm that may be the best has two terms: one for a win and one for a loss.
        int length = (2 * count + width - 1) / width * width;
        Span<double> inverses = stackalloc double[count];
        Span<double> changes = stackalloc double[length], weights = stackalloc double[length];
        for (int best = 0; best < count; best++)
            inverses[best] = summary.Chances[best] > 1e-300 ? 1 / summary.Chances[best] : 0;
        for (int arm = 0; arm < count; arm++)
        {
            information[arm] = 0;
            double perPayoff = 1 / belief.Payoff(arm), rate = belief.Arms[arm].Mean * perPayoff;
            if (belief.IsKnown(arm) || rate is not (> 0 and < 1))
                continue;
            var (perWin, perLoss) = (1 / rate, -1 / (1 - rate));
            for (int best = 0; best < count; best++)
            {
                double shift = summary.Covariance(arm, best) * inverses[best] * perPayoff;
                double chance = summary.Chances[best];
                shift = double.ClampNative(shift, -rate, 1 - rate);
                (changes[best], changes[count + best]) = (shift * perWin, shift * perLoss);
                (weights[best], weights[count + best]) = (chance * rate, chance * (1 - rate));
            }

            var sum = Vector<double>.Zero;
            for (int at = 0; at < length; at += width)
                sum += new Vector<double>(weights[at..]) * Divergence(new(changes[at..]));
            information[arm] = Math.Max(0, Vector.Sum(sum));
        }
    }

    /// <summary>
    /// (1 + x) log(1 + x) − x, for a chance that has changed by the part x. The last term sums to 0 over a law, and
    /// keeps every term positive. Near 0 the two cancel, so a series takes over.
    /// </summary>
    [MethodImpl(Lanes.Inline)]
    private static Vector<double> Divergence(Vector<double> x)
    {
        var one = Vector<double>.One;
        x = Vector.MaxNative(x, new Vector<double>(-1 + 1e-16));
        var series = x * x * (0.5 * one - x * (one / 6 - x * (one / 12 - x * (one / 20 - x * (1 / 30.0)))));
        var isSmall = Vector.LessThan(Vector.Abs(x), new Vector<double>(0.003));
        return Vector.ConditionalSelect(isSmall, series, (one + x) * Elementary.LogOnePlus(x) - x);
    }
}
