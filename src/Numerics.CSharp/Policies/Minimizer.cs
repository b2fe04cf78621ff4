using static R2Bandit.Beliefs.Ties;

namespace R2Bandit.Policies;

/// <summary>
/// The minimiser for any number of arms. Each is a point (regret, gain). An optimal mix lies on the upper concave
/// envelope of the points, which is the lower convex envelope of their costs, so the search walks along it from
/// the arm with the least regret. Tied minimisers are averaged.
/// </summary>
internal static class Minimizer
{
    private interface IObjective
    {
        /// <summary>The best weight on the far end of an edge, before clipping to [0, 1].</summary>
        static abstract double Weight(double regret, double gain, double extraRegret, double extraGain, double power);
    }

    /// <summary>Minimises (q·regrets)^power − q·benefits, and returns the minimum.</summary>
    [MethodImpl(Lanes.Inline)]
    public static double Penalized(
        ReadOnlySpan<double> regrets, ReadOnlySpan<double> benefits, double power, Span<double> allocation)
    {
        var (regret, benefit) = Minimize<Penalty>(regrets, benefits, power, allocation);
        return Raise(regret, power) - benefit;
    }

    /// <summary>Minimises (q·regrets)^power / q·gains, and returns the minimum: 0 where there is no regret.</summary>
    public static double Ratio(
        ReadOnlySpan<double> regrets, ReadOnlySpan<double> gains, double power, Span<double> allocation)
    {
        var (regret, gain) = Minimize<Quotient>(regrets, gains, power, allocation);
        // Dividing first keeps a tiny regret from underflowing when it is raised.
        return regret == 0 ? 0 : regret / gain * Raise(regret, power - 1);
    }

    /// <summary>Splits evenly among the arms with the highest score.</summary>
    public static void Highest(ReadOnlySpan<double> scores, Span<double> allocation)
    {
        double best = double.NegativeInfinity;
        foreach (double score in scores)
            best = Math.Max(best, score);
        int ties = 0;
        foreach (double score in scores)
            ties += Tied(score, best) ? 1 : 0;
        for (int arm = 0; arm < scores.Length; arm++)
            allocation[arm] = Tied(scores[arm], best) ? 1.0 / ties : 0;
    }

    [MethodImpl(Lanes.Inline)]
    public static double Raise(double value, double power) =>
        power == 2 ? value * value : power == 1 ? value : Math.Pow(value, power);

    [MethodImpl(Lanes.Inline)]
    private static bool Exceeds(double left, double right) => left > right && !Tied(left, right);

    [MethodImpl(Lanes.Inline)]
    private static (double Regret, double Gain) Minimize<TObjective>(
        ReadOnlySpan<double> regrets, ReadOnlySpan<double> gains, double power, Span<double> allocation)
        where TObjective : struct, IObjective =>
        regrets.Length == 2 && !Tied(regrets[0], regrets[1])
            ? OneEdge<TObjective>(regrets, gains, power, allocation)
            : Walk<TObjective>(regrets, gains, power, allocation);

    /// <summary>
    /// Two arms with different regrets leave nothing to search or to average, and lattices have billions.
    /// </summary>
    [MethodImpl(Lanes.Inline)]
    private static (double Regret, double Gain) OneEdge<TObjective>(
        ReadOnlySpan<double> regrets, ReadOnlySpan<double> gains, double power, Span<double> allocation)
        where TObjective : struct, IObjective
    {
        int near = regrets[0] < regrets[1] ? 0 : 1, far = 1 - near;
        double extraRegret = regrets[far] - regrets[near], extraGain = gains[far] - gains[near];
        double weight = Exceeds(gains[far], gains[near])
            ? TObjective.Weight(regrets[near], gains[near], extraRegret, extraGain, power)
            : 0;
        weight = weight > 0 ? double.MinNative(weight, 1) : 0;
        (allocation[near], allocation[far]) = (1 - weight, weight);
        return weight == 0 ? (regrets[near], gains[near])
            : weight == 1 ? (regrets[far], gains[far])
            : (regrets[near] + weight * extraRegret, gains[near] + weight * extraGain);
    }

    [MethodImpl(Lanes.Hot)]
    private static (double Regret, double Gain) Walk<TObjective>(
        ReadOnlySpan<double> regrets, ReadOnlySpan<double> gains, double power, Span<double> allocation)
        where TObjective : struct, IObjective
    {
        int near = Leader(regrets, gains);
        while (NextCorner(regrets, gains, near) is int far and >= 0)
        {
            double extraRegret = regrets[far] - regrets[near];
            double extraGain = gains[far] - gains[near];
            double weight = TObjective.Weight(regrets[near], gains[near], extraRegret, extraGain, power);
            if (!(weight > 0))
                break;
            if (weight < 1)
            {
                ShareEdge(regrets, gains, near, far, weight * extraRegret, allocation);
                return (regrets[near] + weight * extraRegret, gains[near] + weight * extraGain);
            }

            near = far;
        }

        ShareCorner(regrets, gains, near, allocation);
        return (regrets[near], gains[near]);
    }

    [MethodImpl(Lanes.Inline)]
    private static int Leader(ReadOnlySpan<double> regrets, ReadOnlySpan<double> gains)
    {
        int leader = 0;
        for (int arm = 1; arm < regrets.Length; arm++)
        {
            if (Tied(regrets[arm], regrets[leader]) ? gains[arm] > gains[leader] : regrets[arm] < regrets[leader])
                leader = arm;
        }

        return leader;
    }

    /// <summary>The arm that buys the most gain for each unit of regret, the farthest among equals; or −1.</summary>
    [MethodImpl(Lanes.Inline)]
    private static int NextCorner(ReadOnlySpan<double> regrets, ReadOnlySpan<double> gains, int near)
    {
        int far = -1;
        double steepest = 0;
        for (int arm = 0; arm < regrets.Length; arm++)
        {
            if (!Exceeds(gains[arm], gains[near]) || !Exceeds(regrets[arm], regrets[near]))
                continue;
            double slope = Slope(regrets, gains, near, arm);
            if (far < 0 || (Tied(slope, steepest) ? regrets[arm] > regrets[far] : slope > steepest))
                (far, steepest) = (arm, slope);
        }

        return far;
    }

    [MethodImpl(Lanes.Inline)]
    private static double Slope(ReadOnlySpan<double> regrets, ReadOnlySpan<double> gains, int from, int to) =>
        (gains[to] - gains[from]) / (regrets[to] - regrets[from]);

    [MethodImpl(Lanes.Inline)]
    private static bool Coincide(ReadOnlySpan<double> regrets, ReadOnlySpan<double> gains, int one, int other) =>
        Tied(regrets[one], regrets[other]) && Tied(gains[one], gains[other]);

    [MethodImpl(Lanes.Inline)]
    private static void ShareCorner(
        ReadOnlySpan<double> regrets, ReadOnlySpan<double> gains, int corner, Span<double> allocation)
    {
        int twins = 0;
        for (int arm = 0; arm < regrets.Length; arm++)
            twins += Coincide(regrets, gains, arm, corner) ? 1 : 0;
        for (int arm = 0; arm < regrets.Length; arm++)
            allocation[arm] = Coincide(regrets, gains, arm, corner) ? 1.0 / twins : 0;
    }

    /// <summary>Averages every pair of arms on the edge that can mix to the given regret above the near end.</summary>
    private static void ShareEdge(
        ReadOnlySpan<double> regrets, ReadOnlySpan<double> gains, int near, int far, double target,
        Span<double> allocation)
    {
        double slope = Slope(regrets, gains, near, far);
        allocation[..regrets.Length].Clear();
        int pairs = 0;
        for (int low = 0; low < regrets.Length; low++)
        {
            double below = OffsetOnEdge(regrets, gains, near, slope, low);
            for (int high = 0; below <= target && high < regrets.Length; high++)
            {
                double above = OffsetOnEdge(regrets, gains, near, slope, high);
                if (!(above > target || (high == far && above == target && low != far)))
                    continue;
                // Each weight comes from its own difference: one may be far too small to be 1 minus the other.
                allocation[high] += (target - below) / (above - below);
                allocation[low] += (above - target) / (above - below);
                pairs++;
            }
        }

        for (int arm = 0; pairs > 1 && arm < regrets.Length; arm++)
            allocation[arm] /= pairs;
    }

    /// <summary>An arm's regret above the edge's near end, or NaN when the arm is not on the edge.</summary>
    [MethodImpl(Lanes.Inline)]
    private static double OffsetOnEdge(
        ReadOnlySpan<double> regrets, ReadOnlySpan<double> gains, int near, double slope, int arm)
    {
        if (Coincide(regrets, gains, arm, near))
            return 0;
        bool onEdge = regrets[arm] > regrets[near] && Tied(Slope(regrets, gains, near, arm), slope);
        return onEdge ? regrets[arm] - regrets[near] : double.NaN;
    }

    private readonly struct Penalty : IObjective
    {
        [MethodImpl(Lanes.Inline)]
        public static double Weight(double regret, double gain, double extraRegret, double extraGain, double power) =>
            (Raise(extraGain / (power * extraRegret), 1 / (power - 1)) - regret) / extraRegret;
    }

    private readonly struct Quotient : IObjective
    {
        [MethodImpl(Lanes.Inline)]
        public static double Weight(double regret, double gain, double extraRegret, double extraGain, double power) =>
            (regret / extraRegret - power * gain / extraGain) / (power - 1);
    }
}
