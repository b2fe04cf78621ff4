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
        Minimiser.Penalised(regrets, [.. costs.Select(cost => -cost)], 2, allocation);
        return allocation;
    }

    /// <summary>ν of a two-armed policy that needs no value function, where it has one.</summary>
    internal static double? Regularizer(Policy policy, Belief[] arms, PosteriorSummary summary, double regret)
    {
        if (arms.Length != 2)
            return null;
        double gap = ArmOrder.Gap(arms[0], arms[1]);
        return policy.Kind switch
        {
            PolicyKind.Thompson => 2 * regret,
            PolicyKind.Regularized => ((RegularizedAllocator)policy.Allocator!).Regularizer(arms),
            PolicyKind.Greedy => 0,
            PolicyKind.Ids when !Minimiser.Tied(arms[0].Mean, arms[1].Mean) => OfIds(arms, summary, gap),
            _ => null,
        };
    }

    /// <summary>
    /// The scale of the information cancels, so the Stein factors stand in for it and cannot underflow.
    /// </summary>
    private static double OfIds(Belief[] arms, PosteriorSummary summary, double gap)
    {
        var (first, second) = (Bump.SteinFactor(arms[0]), Bump.SteinFactor(arms[1]));
        double larger = Math.Max(Math.Max(first, second), double.Epsilon);
        ReadOnlySpan<double> gains = [first / larger * (first / larger), second / larger * (second / larger)];
        double tension = Minimiser.Tied(gains[0], gains[1]) ? 0 : (gains[1] - gains[0]) / gap;
        return tension > 0 ? tension * Minimiser.Ratio(summary.Regrets, gains, 2, stackalloc double[2]) : 0;
    }
}
