using R2Bandit.Beliefs;
using R2Bandit.Mathematics;

namespace R2Bandit.Policies;

/// <summary>
/// The reward λ that is to a skewed arm what z deviations above its mean are to a Gaussian one. Both have the same
/// E(θ − λ)₊ / (λ − m): what may be won, over what a pull costs. That takes up the skew, which is all there is to a
/// rare event.
/// </summary>
internal static class SkewedReward
{
    private const int MostSteps = 200;

    /// <summary>Whether the series serves. Tuned: it is then right to about 1% of λ − m.</summary>
    public static bool IsQuick(double leastShape, double z) => leastShape >= 2 + 1.5 * z * z;

    public static double At(in Belief arm, double z) => arm.Skew is var skew && IsQuick(skew.LeastShape, z)
        ? Series(arm, skew, z)
        : Search(arm, Series(arm, skew, z), z);

    /// <summary>The equation's root in Edgeworth's expansion of θ, to the kurtosis.</summary>
    private static double Series(in Belief arm, in Skew skew, double z)
    {
        double deviation = Math.Sqrt(arm.Variance), skewness = skew.Skewness, kurtosis = skew.Kurtosis;
        double squared = skewness * skewness;
        double stretch = skewness * z / 6 + squared * (3 - 4 * z * z) / 72 + kurtosis * (z * z - 1) / 24;
        return arm.Mean + deviation * z * (1 + stretch);
    }

    /// <summary>Newton's method on the logarithm of the ratio, and halving where that leaves the bracket.</summary>
    private static double Search(in Belief arm, double reward, double z)
    {
        double mean = arm.Mean;
        if (Ties.Tied(reward, mean))
            return mean;

        double wanted = Normal.ExpectedExcess(-z) / z;
        var (low, high) = (mean, arm.Family.Rewards.Range.High);

        // Derived, for means with no upper end: E(θ − λ)₊ is at most Var θ / 4(λ − m).
        high = double.IsFinite(high) ? high : mean + Math.Sqrt(arm.Variance / (4 * wanted));
        for (int step = 0; step < MostSteps && !Ties.Tied(low, high); step++)
        {
            reward = reward > low && reward < high ? reward : (low + high) / 2;
            var tails = arm.TailsAt(reward);
            double surplus = Math.Log(tails.Excess / (reward - mean) / wanted);
            (low, high) = surplus > 0 ? (reward, high) : (low, reward);
            reward += surplus / (tails.Above / tails.Excess + 1 / (reward - mean));
            if (Math.Abs(surplus) < 1e-3)
                return reward;
        }

        return low;
    }
}
