using MathNet.Numerics;
using MathNet.Numerics.Integration;
using R2Bandit.Ladders;

namespace R2Bandit;

/// <summary>V − E[V after a batch], for two Gaussian arms and up to a factor that is the same for every mix.</summary>
internal sealed class BatchBenefit
{
    // A known arm stands in the table as one that is known a million times better.
    private const double LeastVariance = 1e-12;

    // The difference keeps its digits when every mix removes this much of the gap's variance, within this many
    // deviations of a tie. Elsewhere it cancels, and the benefits of the batch's pulls are summed instead.
    private const double LargeLesson = 0.1, NearTie = 1;

    // How many deviations of the gap's drift an average covers on each side.
    private const double Reach = 3.6;

    private static readonly GaussLegendreRule GapRule = new(0, 1, 7);

    private static readonly GaussLegendreRule[] TimeRules =
        [.. Enumerable.Range(2, 11).Select(order => new GaussLegendreRule(0, 1, order))];

    private readonly GaussianLimit values;
    private readonly double z;
    private readonly Learner first, second;
    private readonly double? valueNow;

    /// <summary>The first arm's mean is z deviations of the gap above the second's.</summary>
    public BatchBenefit(GaussianLimit values, Belief first, Belief second, double z, int batch)
    {
        (this.values, this.z) = (values, z);
        double spread = Bump.SteinFactor(first) + Bump.SteinFactor(second);
        (this.first, this.second) = (Describe(first), Describe(second));
        if (Math.Abs(z) < NearTie && Math.Min(this.first.Lesson, this.second.Lesson) >= LargeLesson)
            valueNow = Expected(0, 0).Value;

        Learner Describe(Belief arm) =>
            new(Math.Max(Bump.SteinFactor(arm) / spread, LeastVariance), (batch - 1) / (arm.Count + 1));
    }

    /// <summary>Maps [0, 1] onto itself, evenly in the logarithm of a quantity that grows by e^span along it.</summary>
    public static double Stretch(double place, double span) =>
        span == 0 ? place : SpecialFunctions.Expm1(place * span) / SpecialFunctions.Expm1(span);

    public double Of(double share1, double share2) =>
        valueNow is { } now ? now - Expected(share1, share2).Value : SumOverPulls(share1, share2);

    /// <summary>
    /// A batch teaches most in its first pulls, so the nodes are spaced by the logarithm of the count.
    /// </summary>
    private double SumOverPulls(double share1, double share2)
    {
        double span = Math.Log(1 + Math.Max(first.Growth, second.Growth));
        var rule = TimeRules[(int)Math.Min(span, TimeRules.Length - 1)];
        double total = 0;
        for (int node = 0; node < rule.Order; node++)
        {
            double time = Stretch(rule.GetAbscissa(node), span);
            var later = Expected(share1 * time, share2 * time);
            double weight = rule.GetWeight(node) * Math.Exp(span * rule.GetAbscissa(node));
            total += weight * (share1 * later.Benefit1 + share2 * later.Benefit2);
        }

        return total;
    }

    /// <summary>
    /// The value and benefits once each arm has had the given part of the batch, averaged over where the gap may then
    /// be. They fall off like φ, so that factor joins the gap's density and the nodes sit where the average is made.
    /// </summary>
    private Reading Expected(double part1, double part2)
    {
        var (variance1, variance2) = (first.VarianceAfter(part1), second.VarianceAfter(part2));
        double remaining = variance1 + variance2;
        var (deviation, drift) = (Math.Sqrt(remaining), Math.Sqrt(Math.Max(1 - remaining, LeastVariance)));
        var slice = values.Along(variance1, variance2);
        // Benefits have a kink where the lead changes hands, so one panel ends there and the other begins.
        double seam = Math.Clamp(-z * deviation / drift, -Reach / 2, Reach / 2);
        Reading sum = default;
        double mass = 0;
        foreach (double end in (ReadOnlySpan<double>)[-Reach, Reach])
        {
            for (int node = 0; node < GapRule.Order; node++)
            {
                double step = double.Lerp(seam, end, GapRule.GetAbscissa(node));
                double weight = Math.Abs(end - seam) * GapRule.GetWeight(node) * Normal.Density(step);
                double later = z * deviation + step * drift;
                var perStake = slice.PerStake(later);
                sum += weight * Duel.OfGaussians(later, 1).Stake / Normal.Density(later) * perStake;
                mass += weight;
            }
        }

        return remaining * deviation / mass * sum;
    }

    /// <summary>An arm's part of the gap's variance, and the whole batch as a multiple of its count.</summary>
    private readonly record struct Learner(double Variance, double Growth)
    {
        public double Lesson => Variance - VarianceAfter(1);

        public double VarianceAfter(double part) => Variance / (1 + part * Growth);
    }
}
