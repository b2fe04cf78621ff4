namespace R2Bandit.Policies;

/// <summary>Thompson Sampling: each arm is pulled with the probability that it is the best.</summary>
internal sealed class ThompsonAllocator : IAllocator
{
    public void Allocate(ReadOnlySpan<Belief> arms, Span<double> allocation) =>
        Posterior.Write(arms, allocation, [], []);
}
