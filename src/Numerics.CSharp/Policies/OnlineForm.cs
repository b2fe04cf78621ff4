using R2Bandit.Beliefs;
using R2Bandit.Policies;

namespace R2Bandit;

/// <summary>
/// The form that R2, Thompson Sampling and IDS share: minimise (E max θ − q·Eθ)² + q·cost over mixes q.
/// </summary>
public static class OnlineForm
{
    /// <summary>The minimiser, from the lower convex envelope of the points (mean, cost). Ties are averaged.</summary>
    /// <exception cref="BanditInputException">
    /// The lists differ in length, or a number is not finite or a mean above expectedMax.
    /// </exception>
    public static double[] Minimize(double expectedMax, IReadOnlyList<double> means, IReadOnlyList<double> costs)
    {
        ArgumentNullException.ThrowIfNull(means);
        ArgumentNullException.ThrowIfNull(costs);
        if (means.Count == 0 || means.Count != costs.Count)
        {
            throw BanditInputException.Because(
                $"{means.Count} means and {costs.Count} costs do not describe any arms.");
        }

        double[] regrets = [.. means.Select(mean => expectedMax - mean)];
        if (!regrets.All(regret => regret >= 0 && double.IsFinite(regret)) || !costs.All(double.IsFinite))
            throw BanditInputException.Because($"Means and costs must be finite, and no mean above {expectedMax}.");
        double[] allocation = new double[means.Count];
        Minimizer.Penalized(regrets, [.. costs.Select(cost => -cost)], 2, allocation);
        return allocation;
    }

    /// <summary>ν of R2 or an improved policy on two arms, from the benefits that its shares answer.</summary>
    internal static double? Regularizer(Policy policy, ReadOnlySpan<Belief> arms, ReadOnlySpan<double> benefits) =>
        policy.IsGuided && policy.Guard == 0 && arms.Length == 2
            ? Regularizer(benefits[1] - benefits[0], Ties.Difference(arms[0].Mean, arms[1].Mean))
            : null;

    /// <summary>ν = [(F₁ − F₂) / gap]₊ from the future values after each pull, where it is finite.</summary>
    internal static double? Regularizer(double futureDifference, double gap) =>
        gap != 0 && futureDifference / gap is < double.PositiveInfinity and var ratio ? Math.Max(0, ratio) : null;
}
