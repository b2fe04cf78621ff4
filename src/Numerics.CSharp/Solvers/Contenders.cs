namespace R2Bandit;

/// <summary>
/// The arms that R2, Thompson Sampling, IDS and their improvements can pull: all but the known arms that another
/// known arm matches or beats. Leaving those out can make a two-armed problem of a larger one.
/// </summary>
internal sealed class Contenders
{
    private readonly Belief[] all;
    private readonly int[] kept;

    public Contenders(Belief[] arms)
    {
        all = arms;
        double best = ClosedForms.Census(arms).BestKnown;
        int bestKnown = Array.FindIndex(arms, arm => arm.IsKnown && arm.Mean == best);
        bool Contends(int arm) => arms.Length == 2 || !arms[arm].IsKnown || arm == bestKnown;
        kept = [.. Enumerable.Range(0, arms.Length).Where(Contends)];
        Arms = Array.ConvertAll(kept, arm => arms[arm]);
    }

    public Belief[] Arms { get; }

    /// <summary>The answer for all the arms, from that for the contenders.</summary>
    public PolicyValue Widen(PolicyValue value)
    {
        if (kept.Length == all.Length)
            return value;
        double[] allocation = new double[all.Length];
        Spread(value.Allocation, allocation);
        return value with { Allocation = allocation, Regularizer = null };
    }

    /// <summary>The policy for all the arms, from that for the contenders.</summary>
    public SolvedPolicy Widen(SolvedPolicy policy) =>
        kept.Length == all.Length ? policy : new(new Widened(this, policy.Allocator), policy.Method, policy.Truncation);

    /// <summary>Equal known arms split their share evenly.</summary>
    private void Spread(ReadOnlySpan<double> shares, Span<double> allocation)
    {
        allocation.Clear();
        for (int index = 0; index < kept.Length; index++)
        {
            int twins = 0;
            for (int arm = 0; arm < all.Length; arm++)
                twins += StandsFor(kept[index], arm) ? 1 : 0;
            for (int arm = 0; arm < all.Length; arm++)
                allocation[arm] += StandsFor(kept[index], arm) ? shares[index] / twins : 0;
        }
    }

    private bool StandsFor(int contender, int arm) =>
        arm == contender || (all[arm].IsKnown && all[contender].IsKnown && all[arm].Mean == all[contender].Mean);

    private sealed class Widened(Contenders contenders, IAllocator pair) : IAllocator
    {
        public void Allocate(ReadOnlySpan<Belief> arms, Span<double> allocation)
        {
            Span<double> shares = stackalloc double[2];
            pair.Allocate([arms[contenders.kept[0]], arms[contenders.kept[1]]], shares);
            contenders.Spread(shares, allocation);
        }
    }
}
