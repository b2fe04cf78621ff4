using R2Bandit.Beliefs;
using R2Bandit.Policies;

namespace R2Bandit.Methods.Ladders;

/// <summary>
/// A policy's value and benefits at any belief of two unknown arms. As an allocator it is the policy that weighs
/// those benefits against regret: R2 for R2's values, and P+1 for P's. It never allocates memory.
/// </summary>
internal abstract class ValueFunction(BeliefKind family) : IAllocator
{
    public ValueAndBenefits At(in Belief first, in Belief second)
    {
        var posterior = Compare(first, second);
        return posterior.RegretProduct * Normalized(first, second, posterior);
    }

    /// <summary>Each arm's benefit, over the covariance of its mean with its being the better of the two.</summary>
    [MethodImpl(Lanes.Hot)]
    public (double First, double Second) BenefitsPerCovariance(in Belief first, in Belief second)
    {
        var posterior = Compare(first, second);
        var found = Normalized(first, second, posterior).EvenForTwins(first, second);

        // The two covariances are in the ratio of the Stein factors, and sum to the regret of Thompson Sampling.
        var (factor1, factor2) = (first.SteinFactor, second.SteinFactor);
        double unit = (factor1 + factor2)
            / (posterior.Chance1 / posterior.Regret2 + posterior.Chance2 / posterior.Regret1);
        return unit is > 0 and < double.PositiveInfinity
            ? (unit / factor1 * found.Benefit1, unit / factor2 * found.Benefit2)
            : default;
    }

    [MethodImpl(Lanes.Hot)]
    public void Allocate(ReadOnlySpan<Belief> arms, Span<double> allocation)
    {
        if (arms.Length != 2 || arms[0].Kind != family || arms[1].Kind != family)
            throw new BanditInputException($"This policy must be asked at two {family} arms, as it was solved.");
        var posterior = Compare(arms[0], arms[1]);
        var found = (posterior.RegretProduct * Normalized(arms[0], arms[1], posterior)).EvenForTwins(arms[0], arms[1]);
        Minimizer.Penalized([posterior.Regret1, posterior.Regret2], [found.Benefit1, found.Benefit2], 2, allocation);
    }

    /// <summary>1 up to a size and 0 from twice that, so that a table hands over to the limit without a jump.</summary>
    protected static double Fade(double size, double from) => Math.Clamp(2 - size / from, 0, 1);

    protected abstract PairPosterior Compare(in Belief first, in Belief second);

    protected abstract ValueAndBenefits Normalized(in Belief first, in Belief second, in PairPosterior posterior);
}
