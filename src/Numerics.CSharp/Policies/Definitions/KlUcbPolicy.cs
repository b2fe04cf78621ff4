using R2Bandit.Beliefs;

namespace R2Bandit.Policies;

/// <summary>
/// KL-UCB: each arm once, then the highest x with pulls · KL(average, x) ≤ log t, where t counts all pulls so far.
/// Like UCB1 it sees rewards alone. KL is that of the rewards' law.
/// </summary>
internal sealed class KlUcbPolicy()
    : PolicyDefinition("kl-ucb", PolicyTraits.DependsOnRound | PolicyTraits.ReadsPulls), IUpperBound
{
    public static PolicyForm Form => PolicyForm.Of(new KlUcbPolicy());

    public override PolicyRule NewRule(int arms)
    {
        var search = new HighestBound(this, arms);
        return (now, shares) =>
        {
            var beliefs = now.Arms;
            for (int arm = 0; arm < shares.Length; arm++)
                shares[arm] = beliefs[arm].Pulls == 0 ? 1 : 0;
            if (shares.Contains(1))
                Minimizer.Highest(shares, shares);
            else
                search.Allocate(now.Belief, now.RecordedPulls, shares);
        };
    }

    /// <summary>By doubling a step until it is too far, and then by bisection.</summary>
    public double Bound(JointBelief belief, int arm, double rounds)
    {
        double low = belief.Arms[arm].TotalReward / belief.Arms[arm].Pulls, step = 1;
        while (RoundsToReach(belief, arm, low + step) <= rounds)
            step *= 2;
        for (step /= 2; low + step > low; step /= 2)
            low += RoundsToReach(belief, arm, low + step) <= rounds ? step : 0;
        return low;
    }

    /// <summary>exp(pulls · KL) is the likelihood ratio of the average to x.</summary>
    public double RoundsToReach(JointBelief belief, int arm, double x)
    {
        var (law, noise, (pulls, total)) = (LawOf(belief), belief.NoiseVariance(arm), belief.Seen(arm));
        double average = total / pulls, mean = x / belief.Payoff(arm);
        return x <= belief.Payoff(arm) * average ? 1
            : !law.AllowsMean(average) || !law.AllowsMean(mean) ? double.PositiveInfinity
            : Math.Exp(law.LogLikelihood(average, noise, pulls, total) - law.LogLikelihood(mean, noise, pulls, total))
                is >= 0 and var ratio ? ratio : double.PositiveInfinity;
    }

    /// <summary>Known arms alone are taken to be Bernoulli, as an exact curve takes them.</summary>
    private static RewardLaw LawOf(JointBelief belief) =>
        belief.HasFamilies && ArmSet.FamilyOf(belief.Arms).HasLattice ? RewardLaw.Bernoulli : belief.Rewards;
}
