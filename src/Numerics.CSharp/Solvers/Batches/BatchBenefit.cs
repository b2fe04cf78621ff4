using MathNet.Numerics;
using MathNet.Numerics.Integration;
using R2Bandit.Beliefs;
using R2Bandit.Mathematics;
using R2Bandit.Methods;
using R2Bandit.Methods.Ladders;

namespace R2Bandit.Solvers;

/// <summary>V − E[V after a batch], for two Gaussian arms and up to a factor that is the same for every mix.</summary>
internal sealed class BatchBenefit
{
    // A known arm stands in the table as one that is known a million times better.
    private const double LeastVariance = 1e-12;

    // Tuned. The difference keeps its digits when every mix removes this much of the gap's variance, this many
    // deviations from a tie. Elsewhere it cancels, and the benefits of the batch's pulls are summed instead.
    private const double MuchVarianceRemoved = 0.1, NearTie = 1;

    // Tuned: how many deviations of the gap's drift an average covers on each side.
    private const double Reach = 3.6;

    private static readonly GaussLegendreRule GapRule = new(0, 1, 7);

    private static readonly GaussLegendreRule[] TimeRules =
        [.. Enumerable.Range(2, 11).Select(order => new GaussLegendreRule(0, 1, order))];

    private readonly GaussianLimit values;
    private readonly double z;
    private readonly BatchArm first, second;
    private readonly double? valueNow;

    /// <summary>The first arm's mean is z deviations of the gap above the second's.</summary>
    public BatchBenefit(GaussianLimit values, Belief first, Belief second, double z, int batch)
    {
        (this.values, this.z) = (values, z);
        double spread = first.SteinFactor + second.SteinFactor;
        (this.first, this.second) = (Describe(first), Describe(second));
        double leastRemoved = Math.Min(this.first.VarianceRemoved, this.second.VarianceRemoved);
        if (Math.Abs(z) < NearTie && leastRemoved >= MuchVarianceRemoved)
            valueNow = Expected(0, 0).Value;

        BatchArm Describe(Belief arm) =>
            new(Math.Max(arm.SteinFactor / spread, LeastVariance), (batch - 1) / (arm.Count + 1));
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
    private ValueAndBenefits Expected(double part1, double part2)
    {
        var (variance1, variance2) = (first.VarianceAfter(part1), second.VarianceAfter(part2));
        double remaining = variance1 + variance2;
        var (deviation, drift) = (Math.Sqrt(remaining), Math.Sqrt(Math.Max(1 - remaining, LeastVariance)));
        var slice = values.Along(variance1, variance2);
        // Benefits have a kink where the lead changes hands, so one panel ends there and the other begins.
        double seam = Math.Clamp(-z * deviation / drift, -Reach / 2, Reach / 2);
        ValueAndBenefits sum = default;
        double mass = 0;
        foreach (double end in (ReadOnlySpan<double>)[-Reach, Reach])
        {
            for (int node = 0; node < GapRule.Order; node++)
            {
                double step = double.Lerp(seam, end, GapRule.GetAbscissa(node));
                double weight = Math.Abs(end - seam) * GapRule.GetWeight(node) * Normal.Density(step);
                double later = z * deviation + step * drift;
                var normalized = slice.Normalized(later);
                sum += weight * PairPosterior.OfGaussians(later, 1).RegretProduct / Normal.Density(later) * normalized;
                mass += weight;
            }
        }

        return remaining * deviation / mass * sum;
    }

    /// <summary>An arm's part of the gap's variance, and the whole batch as a multiple of its count.</summary>
    private readonly record struct BatchArm(double Variance, double Growth)
    {
        public double VarianceRemoved => Variance - VarianceAfter(1);

        public double VarianceAfter(double part) => Variance / (1 + part * Growth);
    }
}
