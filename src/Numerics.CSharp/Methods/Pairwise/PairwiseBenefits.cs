using R2Bandit.Beliefs;
using R2Bandit.Methods.Ladders;
using R2Bandit.Methods.OneArm;

namespace R2Bandit.Methods.Pairwise;

/// <summary>
/// One policy's benefits for any number of arms, summed from those of each pair alone. A pair counts by the chance
/// that the other arms lie below it if it is tied, which is its covariance among all arms over that alone.
/// </summary>
internal sealed class PairwiseBenefits
{
    private readonly OneArmedRule againstKnown;
    private readonly ValueFunction? table;

    // The table has two arms in one order. Every pair is put to it in that order, whichever the caller gave first.
    private readonly int[] ranks;
    private readonly double tableNoiseRatio = 1;

    /// <summary>The table is that of the two unknown arms that are likeliest to be the best.</summary>
    public PairwiseBenefits(Belief[] prior, double[] chances, Stages lineage, double? tolerance, RunControl run)
    {
        againstKnown = new OneArmedRule(lineage);
        int[] order = [.. Enumerable.Range(0, prior.Length).OrderBy(arm => Key(prior[arm]))];
        ranks = [.. Enumerable.Range(0, prior.Length).Select(arm => Array.IndexOf(order, arm))];
        Belief[] pair =
        [
            .. order.Where(arm => !prior[arm].IsKnown).OrderByDescending(arm => (float)chances[arm]).Take(2)
                .Select(arm => prior[arm]).OrderBy(Key).Select(arm => InTable(arm).Arm),
        ];
        if (pair is [var first, var second])
            (table, tableNoiseRatio) = (Ladder.Values(pair, lineage, tolerance, run), NoiseRatio(first, second));
    }

    private static (double, double, double) Key(Belief arm) => (arm.Count, arm.Variance, arm.Mean);

    /// <summary>The belief as the table has it.</summary>
    [MethodImpl(Lanes.Inline)]
    public static (Belief Arm, double Slope) InTable(in Belief arm) => arm.Family.GaussianStandIn(arm) ?? (arm, 1);

    private static double NoiseRatio(in Belief first, in Belief second) =>
        first.NoiseVariance == second.NoiseVariance ? 1 : first.NoiseVariance / second.NoiseVariance;

    [MethodImpl(Lanes.Hot)]
    private (double First, double Second) PerCovariance(in Belief first, in Belief second)
    {
        if (first.IsKnown || second.IsKnown)
            return first.IsKnown ? (0, AgainstKnown(second, first.Mean)) : (AgainstKnown(first, second.Mean), 0);
        var ((arm1, slope1), (arm2, slope2)) = (InTable(first), InTable(second));
        var (one, other) = table!.BenefitsPerCovariance(arm1, arm2);

        // A benefit goes as the square of the unit of reward, and a covariance as the unit, where the two arms would
        // tie.
        double unit = slope1 == slope2
            ? slope1
            : double.Lerp(slope1, slope2, second.Count / (first.Count + second.Count));

        // A pull teaches less where rewards are noisier than the table has them.
        double excess = Math.Sqrt(NoiseRatio(first, second) / tableNoiseRatio);
        return (unit * one / excess, unit * other * excess);
    }

    private double AgainstKnown(in Belief arm, double known)
    {
        var tails = arm.TailsAt(known);
        Span<double> benefits = stackalloc double[againstKnown.Count];
        againstKnown.Benefits(tails, benefits);
        return tails.Covariance > 0 ? benefits[^1] / tails.Covariance : 0;
    }

    /// <summary>Sums the benefits on one thread. It keeps each pair's until one of its beliefs has moved on.</summary>
    public sealed class Summation(PairwiseBenefits source, int count)
    {
        /// <summary>Tuned: a benefit per covariance hardly changes while a count grows this much.</summary>
        private const double Growth = 1.04;

        private readonly Belief[] seen = new Belief[count];

        // An arm's benefit for each unit of its covariance with a rival's being the best; NaN until it is needed.
        private readonly double[] perCovariance = [.. Enumerable.Repeat(double.NaN, count * count)];

        [MethodImpl(Lanes.Hot)]
        public void Write(ReadOnlySpan<Belief> arms, PosteriorSummary summary, Span<double> benefits)
        {
            for (int arm = 0; arm < count; arm++)
            {
                if (AreAlike(seen[arm], arms[arm]) || (arms[arm].Count / seen[arm].Count) is > 1 + 1e-9 and < Growth)
                    continue;
                seen[arm] = arms[arm];
                for (int rival = 0; rival < count; rival++)
                    perCovariance[arm * count + rival] = perCovariance[rival * count + arm] = double.NaN;
            }

            for (int arm = 0; arm < count; arm++)
            {
                double benefit = 0;
                for (int rival = 0; rival < count; rival++)
                {
                    double covariance = -summary.Covariance(arm, rival);
                    if (rival == arm || !(covariance > 0))
                        continue;
                    if (double.IsNaN(perCovariance[arm * count + rival]))
                        Look(arm, rival);
                    benefit += covariance * perCovariance[arm * count + rival];
                }

                benefits[arm] = benefit;
            }

            for (int arm = 1; arm < count; arm++)
                benefits[arm] = benefits[FirstAlike(arms, arm)];
        }

        [MethodImpl(Lanes.Inline)]
        private static bool AreAlike(in Belief one, in Belief other) =>
            Ties.AreTwins(one, other) && one.NoiseVariance == other.NoiseVariance;

        /// <summary>Arms that nothing tells apart have equal benefits, whatever the rounding.</summary>
        private static int FirstAlike(ReadOnlySpan<Belief> arms, int arm)
        {
            int twin = 0;
            while (!AreAlike(arms[twin], arms[arm]))
                twin++;
            return twin;
        }

        private void Look(int arm, int rival)
        {
            var (first, second) = source.ranks[arm] < source.ranks[rival] ? (arm, rival) : (rival, arm);
            (perCovariance[first * count + second], perCovariance[second * count + first]) =
                source.PerCovariance(seen[first], seen[second]);
        }
    }
}
