using R2Bandit.Beliefs;

namespace R2Bandit.Policies;

/// <summary>Bayes-UCB: the highest posterior quantile at the level 1 − 1/(t + 1). At t = 0 all arms tie.</summary>
internal sealed class BayesUcbPolicy() : PolicyDefinition("bayes-ucb", PolicyTraits.DependsOnRound), IUpperBound
{
    public static PolicyForm Form => PolicyForm.Of(new BayesUcbPolicy());

    public override PolicyRule NewRule(int arms)
    {
        var search = new HighestBound(this, arms);
        return (now, shares) =>
        {
            if (now.Elapsed is > 0 and var elapsed)
                search.Allocate(now.Belief, elapsed + 1, shares);
            else
                shares.Fill(1.0 / shares.Length);
        };
    }

    public double Bound(JointBelief belief, int arm, double rounds) => belief.Quantile(arm, 1 - 1 / rounds);

    public double RoundsToReach(JointBelief belief, int arm, double x)
    {
        ref readonly var own = ref belief.Arms[arm];
        return 1 / (own.IsKnown ? (own.Mean >= x ? 1.0 : 0) : own.TailsAt(x).Above);
    }
}
