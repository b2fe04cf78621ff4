namespace R2Bandit.Policies;

/// <summary>Pulls the arm with the highest posterior mean. Ties are split evenly.</summary>
internal sealed class GreedyAllocator : IAllocator
{
    public void Allocate(ReadOnlySpan<Belief> arms, Span<double> allocation)
    {
        Span<double> means = stackalloc double[arms.Length];
        for (int arm = 0; arm < arms.Length; arm++)
            means[arm] = arms[arm].Mean;
        Minimizer.Highest(means, allocation);
    }
}
