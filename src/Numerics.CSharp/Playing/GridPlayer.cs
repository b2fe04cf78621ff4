using R2Bandit.Beliefs;
using R2Bandit.Policies;

namespace R2Bandit.Playing;

/// <summary>A policy of the posterior, which is kept up to date instead of computed anew.</summary>
internal sealed class GridPlayer(Belief[] prior, PosteriorRule rule) : Player(prior)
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
    }

    protected override void Allocate(Span<double> shares) => rule(Beliefs, posterior.Summarize(Beliefs), shares);
}
