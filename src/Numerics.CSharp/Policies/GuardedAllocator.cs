using R2Bandit.Beliefs;

namespace R2Bandit.Policies;

/// <summary>Thompson Sampling with some weight, and another policy otherwise.</summary>
internal sealed record GuardedAllocator(double Weight, IAllocator Inner) : IRuleSource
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

    public PosteriorDetail Reads(int arms) =>
        IRuleSource.ReadBy(Inner, arms) == PosteriorDetail.Overlaps
            ? PosteriorDetail.Overlaps
            : PosteriorDetail.Chances;

    public PolicyRule NewRule(int arms)
    {
        var inner = IRuleSource.RuleOf(Inner, arms);
        return (now, shares) =>
        {
            inner(now, shares);
            Mix(Weight, now.Belief.Summarize(PosteriorDetail.Chances).Chances, shares);
        };
    }
}
