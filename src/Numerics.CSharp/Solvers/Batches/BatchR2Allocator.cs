using MathNet.Numerics;
using MathNet.Numerics.RootFinding;
using R2Bandit.Beliefs;
using R2Bandit.Mathematics;
using R2Bandit.Methods.Ladders;

namespace R2Bandit.Solvers;

/// <summary>R2 for a batch of two arms.</summary>
/// <remarks>
/// Equation: the least r²(q) / (V − E[V after the batch]), with V the value of R2 for single pulls.
/// State: two Gaussian arms with large counts and the same regrets as the real ones.
/// Guarantee: none; it is an approximation, and fits worst where an arm has few wins or few losses.
/// Spec: Bellman, which it equals for a batch of one.
/// </remarks>
internal sealed class BatchR2Allocator(IReadOnlyList<Belief> prior, int batch, RunControl run) : IAllocator
{
    // This many deviations behind, the trailer's share is below 1e-190.
    private const double FarthestGap = 30;
    private const double Precision = 1e-4;

    private static readonly double LeastRegretRatio = RegretRatio(FarthestGap);

    private readonly GaussianLimit values = prior.All(arm => arm.NoiseVariance > 0)
        ? GaussianLimit.OfR2(prior.Max(arm => arm.NoiseVariance), prior.Min(arm => arm.NoiseVariance), run)
        : GaussianLimit.OfR2(1, 1, run);

    public void Allocate(ReadOnlySpan<Belief> arms, Span<double> allocation)
    {
        ArmSet.RequireCount(arms.Length, 2);
        Span<double> regrets = stackalloc double[2];
        Posterior.Write(arms, allocation, regrets, []);
        bool isTie = Ties.Tied(regrets[0], regrets[1]);
        int leader = (isTie ? arms[0].Variance < arms[1].Variance : regrets[0] > regrets[1]) ? 1 : 0;
        double ratio = isTie ? 1 : regrets[leader] / regrets[1 - leader];
        double share = isTie && Ties.LearnAlike(arms[0], arms[1]) ? 0.5
            : ratio <= LeastRegretRatio ? 0
            : TrailerShare(arms[leader], arms[1 - leader], ratio);
        (allocation[leader], allocation[1 - leader]) = (1 - share, share);
    }

    /// <summary>The leader's regret over the trailer's, for Gaussian arms z deviations apart.</summary>
    private static double RegretRatio(double z) => Normal.ExpectedExcess(-z) / Normal.ExpectedExcess(z);

    /// <summary>Golden-section search on [0, 1], where the least value is often at an end.</summary>
    private static double ArgMin(Func<double, double> cost)
    {
        if (cost(Precision) >= cost(0))
            return 0;
        if (cost(1 - Precision) >= cost(1))
            return 1;
        var (outer, inner, far) = (0.0, 2 - Constants.GoldenRatio, 1.0);
        for (double least = cost(inner); Math.Abs(far - outer) > Precision;)
        {
            double probe = inner + (2 - Constants.GoldenRatio) * (far - inner);
            if (cost(probe) is var found && found < least)
                (outer, inner, least) = (inner, probe, found);
            else
                (outer, far) = (probe, outer);
        }

        return inner;
    }

    /// <summary>
    /// Searches along log r, on which a tiny share for a distant trailer is as easy to find as a half.
    /// </summary>
    private double TrailerShare(Belief leader, Belief trailer, double regretRatio)
    {
        double span = -Math.Log(regretRatio);
        double z = span == 0 ? 0 : Brent.FindRoot(z => Math.Log(RegretRatio(z)) + span, -1, FarthestGap + 1, 1e-10);
        // The table has the noisier arm first.
        bool swapped = !leader.IsKnown && trailer.NoiseVariance > leader.NoiseVariance;
        var benefit = swapped
            ? new BatchBenefit(values, trailer, leader, -z, batch)
            : new BatchBenefit(values, leader, trailer, z, batch);
        return BatchBenefit.Stretch(ArgMin(Cost), span);

        double Cost(double place)
        {
            double share = BatchBenefit.Stretch(place, span);
            return 2 * place * span - Math.Log(swapped ? benefit.Of(share, 1 - share) : benefit.Of(1 - share, share));
        }
    }
}
