using R2Bandit.Beliefs;

namespace R2Bandit.Methods.Ladders;

/// <summary>
/// How two Gaussian arms depend on each other, in units in which the prior's gap has variance 1. Pulls add only to the
/// diagonal of the precision matrix, so the state is that of independent arms, and only the gap's variance differs.
/// </summary>
/// <param name="GapVariance">The prior's, in the rewards' own units.</param>
/// <param name="Variance1">The first arm's.</param>
/// <param name="Variance2">The second's.</param>
/// <param name="Lead1">The first arm's covariance with its lead over the second.</param>
/// <param name="Lead2">The second's with its lead. The two sum to 1.</param>
internal sealed record Coupling(double GapVariance, double Variance1, double Variance2, double Lead1, double Lead2)
{
    // The determinant of the covariance matrix, and 1 less the squared correlation.
    private readonly double determinant = Math.Max(0, Variance1 - Lead1 * Lead1);
    private readonly double residual = Math.Clamp((Variance1 - Lead1 * Lead1) / (Variance1 * Variance2), 0, 1);

    public static Coupling Of(GaussianBelief pair)
    {
        var (gap, (first, second)) = (pair.GapVariance(0, 1), pair.GapCovariances);
        return new(gap, pair.Covariance(0, 0) / gap, pair.Covariance(1, 1) / gap, first / gap, second / gap);
    }

    /// <summary>
    /// The two covariances and their sum, after the pulls that would leave independent arms these parts of their
    /// variances.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    public (T Lead1, T Lead2, T GapVariance) After<T>(T left1, T left2)
        where T : struct, ILanes<T>
    {
        T both = left1 * left2;
        T scale = 1 / (residual + (1 - residual) * (left1 + left2 - both));
        T own1 = (left1 - both) * (determinant / Variance2), own2 = (left2 - both) * (determinant / Variance1);
        return ((both * Lead1 + own1) * scale, (both * Lead2 + own2) * scale, (both + own1 + own2) * scale);
    }
}
