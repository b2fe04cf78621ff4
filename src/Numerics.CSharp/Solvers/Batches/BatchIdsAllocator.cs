namespace R2Bandit.Solvers;

/// <summary>Information-directed sampling for a batch, in which each further pull of an arm teaches less.</summary>
/// <remarks>
/// Equation: the least r²(q) / Σ q·I / (1 + q·(batch − 1)/(n + 1)), with I an arm's information and n its count.
/// State: the present beliefs.
/// Guarantee: the minimiser, but for rounding.
/// Spec: Ids, which it equals for a batch of one.
/// </remarks>
internal sealed class BatchIdsAllocator(int batch) : IAllocator
{
    public void Allocate(ReadOnlySpan<Belief> arms, Span<double> allocation)
    {
        var summary = Posterior.Summarize(arms);
        Allocate(arms, summary.Regrets, summary.InformationValues, allocation);
    }

    /// <summary>The same for any gain from a first pull of each arm.</summary>
    public void Allocate(ReadOnlySpan<Belief> arms, double[] regrets, double[] gains, Span<double> allocation)
    {
        double[] saturations = new double[arms.Length];
        // m pulls remove m/(n + m) of an arm's variance: m/(1 + (m − 1)/(n + 1)) times what one pull removes.
        // Beside any one pull of an arm with share q, the batch holds m − 1 = q(B − 1) others on average.
        for (int arm = 0; arm < arms.Length; arm++)
            saturations[arm] = (batch - 1) / (arms[arm].Count + 1);
        SaturatingRatio.Minimize(regrets, gains, saturations, allocation);
    }
}
