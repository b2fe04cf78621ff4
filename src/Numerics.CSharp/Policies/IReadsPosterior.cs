namespace R2Bandit.Policies;

/// <summary>Writes a policy's shares from a posterior that its caller has. It belongs to one thread.</summary>
internal delegate void PosteriorRule(ReadOnlySpan<Belief> arms, PosteriorSummary summary, Span<double> shares);

/// <summary>A policy that needs nothing costly but the posterior, so a caller that has one can spare it that.</summary>
internal interface IReadsPosterior : IAllocator
{
    /// <summary>A rule for the given number of arms.</summary>
    PosteriorRule NewRule(int count);

    /// <summary>The rule of any allocator. One that reads no posterior is asked at the beliefs.</summary>
    static PosteriorRule RuleOf(IAllocator allocator, int count) => allocator is IReadsPosterior reader
        ? reader.NewRule(count)
        : (arms, _, shares) => allocator.Allocate(arms, shares);
}
