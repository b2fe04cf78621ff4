using R2Bandit.Beliefs;
using R2Bandit.Policies;

namespace R2Bandit.Playing;

/// <summary>IDS on three or more arms, from a posterior that is kept up to date instead of computed anew.</summary>
internal sealed class GridIdsPlayer(Belief[] prior) : Player(prior)
{
    private readonly RunningPosterior posterior = new(prior.Length);

    public override void Start(ulong key)
    {
        base.Start(key);
        posterior.Forget();
    }

    public override void Observe(int arm, double reward)
    {
        posterior.Observe(arm, Beliefs[arm], reward);
        base.Observe(arm, reward);
    }

    protected override void Allocate(Span<double> shares)
    {
        var summary = posterior.Summarize(Beliefs);
        Minimizer.Ratio(summary.Regrets, summary.InformationValues, 2, shares);
    }
}
