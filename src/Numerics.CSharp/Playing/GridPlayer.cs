using R2Bandit.Beliefs;

namespace R2Bandit.Playing;

/// <summary>A policy of the posterior of independent arms, which is kept up to date instead of computed anew.</summary>
internal sealed class GridPlayer(Belief[] prior, PolicyRule rule, int horizon) : IndependentPlayer(prior, rule, horizon)
{
    private readonly RunningPosterior posterior = new(prior.Length);

    public override void Start(ulong key)
    {
        base.Start(key);
        posterior.Forget();
    }

    public override void Observe(int arm, double reward)
    {
        base.Observe(arm, reward);
        posterior.Update(arm, Beliefs[arm]);
        Now.Played++;
    }

    protected override void Allocate(Span<double> shares)
    {
        ((IndependentBeliefs)Now.Belief).Changed(posterior.Summarize(Beliefs));
        base.Allocate(shares);
    }
}
