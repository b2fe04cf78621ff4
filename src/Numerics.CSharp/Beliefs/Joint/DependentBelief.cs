namespace R2Bandit.Beliefs;

/// <summary>
/// What the priors with dependent arms share: the counts so far, and results kept until those change.
/// </summary>
internal abstract class DependentBelief(int arms) : JointBelief
{
    private readonly (long Pulls, double Total)[] seen = new (long, double)[arms];
    private Belief[]? marginals;
    private PosteriorSummary? summary;
    private bool hasMarginals;
    private PosteriorDetail summarized;

    public override int ArmCount => seen.Length;

    /// <summary>The same object for all the beliefs that follow from one prior.</summary>
    public abstract object Model { get; }

    public override ReadOnlySpan<Belief> Arms
    {
        get
        {
            marginals ??= new Belief[seen.Length];
            if (!hasMarginals)
                WriteMarginals(marginals);
            hasMarginals = true;
            return marginals;
        }
    }

    public override (long Pulls, double Total) Seen(int arm) => seen[arm];

    public override PosteriorSummary Summarize(PosteriorDetail detail = PosteriorDetail.Overlaps)
    {
        summary ??= new PosteriorSummary(seen.Length);
        if (summarized < detail || summarized == PosteriorDetail.None)
            summarized = Write(summary, detail);
        return summary;
    }

    public sealed override void Observe(int arm, long pulls, double total)
    {
        if (pulls == 0)
            return;
        Update(arm, pulls, total);
        seen[arm] = (seen[arm].Pulls + pulls, seen[arm].Total + total);
        Changed();
    }

    public override void CopyFrom(JointBelief other)
    {
        ((DependentBelief)other).seen.CopyTo(seen, 0);
        Changed();
    }

    protected virtual void Changed() => (hasMarginals, summarized) = (false, PosteriorDetail.None);

    protected Belief Marginal(int arm, double mean, double variance, double noiseVariance) =>
        new(BeliefKind.Marginal, mean, variance, noiseVariance, seen[arm].Pulls, Payoff(arm) * seen[arm].Total);

    protected abstract void Update(int arm, long pulls, double total);

    protected abstract void WriteMarginals(Span<Belief> into);

    /// <summary>Writes at least so much of the posterior, and returns how much.</summary>
    protected abstract PosteriorDetail Write(PosteriorSummary into, PosteriorDetail detail);
}
