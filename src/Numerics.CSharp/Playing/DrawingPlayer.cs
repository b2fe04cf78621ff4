using R2Bandit.Beliefs;
using R2Bandit.Policies;

namespace R2Bandit.Playing;

/// <summary>Thompson Sampling on any prior: draws the true means, and pulls the best.</summary>
internal sealed class DrawingPlayer(JointBelief prior, int horizon) : Player(prior, rule: null, horizon)
{
    protected override void Allocate(Span<double> shares)
    {
        Now.Belief.Draw(ref Random, shares);
        for (int arm = 0; arm < shares.Length; arm++)
            shares[arm] *= Now.Belief.Payoff(arm);
        Minimizer.Highest(shares, shares);
    }
}
