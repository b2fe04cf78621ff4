namespace R2Bandit.Policies;

/// <summary>Thompson Sampling: each arm is pulled with the probability that it is the best.</summary>
internal sealed class ThompsonAllocator : IReadsPosterior
{
    public void Allocate(ReadOnlySpan<Belief> arms, Span<double> allocation) =>
        Posterior.Write(arms, allocation, [], []);

    public PosteriorRule NewRule(int count) => (_, summary, shares) => summary.Chances.CopyTo(shares);
}
