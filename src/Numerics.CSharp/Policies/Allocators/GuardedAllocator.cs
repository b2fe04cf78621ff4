namespace R2Bandit.Policies;

/// <summary>Thompson Sampling with some weight, and another policy otherwise.</summary>
internal sealed record GuardedAllocator(double Weight, IAllocator Inner) : IReadsPosterior
{
    /// <summary>Mixes each arm's chance of being the best into its share.</summary>
    public static void Mix(double weight, ReadOnlySpan<double> chances, Span<double> shares)
    {
        for (int at = 0; at < shares.Length; at++)
            shares[at] = weight * chances[at] + (1 - weight) * shares[at];
    }

    public void Allocate(ReadOnlySpan<Belief> arms, Span<double> allocation)
    {
        Inner.Allocate(arms, allocation);
        var chances = arms.Length <= Limits.Arms ? stackalloc double[arms.Length] : new double[arms.Length];
        Posterior.Write(arms, chances, [], []);
        Mix(Weight, chances, allocation);
    }

    public PosteriorRule NewRule(int count)
    {
        var inner = IReadsPosterior.RuleOf(Inner, count);
        return (arms, summary, shares) =>
        {
            inner(arms, summary, shares);
            Mix(Weight, summary.Chances, shares);
        };
    }
}
