using R2Bandit.Beliefs;

namespace R2Bandit.Policies;

/// <summary>
/// A policy that is asked at a <see cref="Situation"/>, so that a caller can spare it work that is done.
/// </summary>
internal interface IRuleSource : IAllocator
{
    /// <summary>How much of the posterior the rule reads in most rounds.</summary>
    PosteriorDetail Reads(int arms);

    /// <summary>A rule for the given number of arms. It may keep state, so it belongs to one thread.</summary>
    PolicyRule NewRule(int arms);

    /// <summary>A rule for a joint prior cannot be asked at the arms alone.</summary>
    void IAllocator.Allocate(ReadOnlySpan<Belief> arms, Span<double> allocation) => throw MarginalFamily.Alone();

    /// <summary>The rule of any allocator. One that has none is asked at the beliefs.</summary>
    static PolicyRule RuleOf(IAllocator allocator, int arms) => allocator is IRuleSource source
        ? source.NewRule(arms)
        : (now, shares) => allocator.Allocate(now.Arms, shares);

    static PosteriorDetail ReadBy(IAllocator allocator, int arms) =>
        (allocator as IRuleSource)?.Reads(arms) ?? PosteriorDetail.None;
}
