using R2Bandit.Beliefs;

namespace R2Bandit.Decisions;

/// <summary>Weighs sending all the remaining pulls to the leader against testing on.</summary>
internal sealed class Commitment
{
    // Tuned; the horizon study in bench/ guards them. A saving is no reason to go on if it is under this part of the
    // loss, or this part of the deviation of one reward.
    private const double LeastPartOfLoss = 0.02, LeastPartOfReward = 0.01;

    private readonly Belief[] arms;
    private readonly int leader;
    private readonly int horizon;

    public Commitment(Belief[] arms, IReadOnlyList<double> regrets, int horizon)
    {
        (this.arms, this.horizon) = (arms, horizon);
        leader = Enumerable.Range(0, arms.Length).MinBy(arm => regrets[arm]);
        Loss = horizon * regrets[leader];
    }

    /// <summary>The expected regret of committing, over the whole horizon.</summary>
    public double Loss { get; }

    /// <summary>
    /// Whether there is a later batch, and either the horizon index wants another arm now or the leader's own rewards
    /// may yet overturn it.
    /// </summary>
    public bool IsWorthTesting(double[] indexShares, int batch)
    {
        if (batch >= horizon)
            return false;
        var arm = arms[leader];
        double noise = arm.Kind.HasLattice() ? arm.Mean * (1 - arm.Mean) : arm.NoiseVariance;
        return indexShares[leader] < 1
            || SavingOfOneLook(batch) > Math.Max(LeastPartOfLoss * Loss, LeastPartOfReward * Math.Sqrt(noise));
    }

    /// <summary>What it saves to play the leader for some batches, and only then to choose for good.</summary>
    private double SavingOfOneLook(int batch)
    {
        var rival = Belief.FromKnown(arms.Where((_, arm) => arm != leader).Max(arm => arm.Mean));
        double saving = 0;
        for (double pulls = batch; pulls < horizon; pulls *= 2)
        {
            double gain = Posterior.Summarize([LaterMean(arms[leader], pulls), rival]).Regret[0];
            saving = Math.Max(saving, (horizon - pulls) * gain);
        }

        return saving;
    }

    /// <summary>A law of the arm's own family, with the mean and variance of its mean after so many pulls.</summary>
    private static Belief LaterMean(in Belief arm, double pulls)
    {
        double learned = pulls / (arm.Count + pulls), scale = ((arm.Count + 1) / learned - 1) / arm.Count;
        return arm.Kind switch
        {
            BeliefKind.Beta => Belief.FromBeta(arm.Alpha * scale, arm.Beta * scale),
            BeliefKind.Gaussian => Belief.FromGaussian(arm.Mean, arm.Variance * learned, arm.NoiseVariance),
            BeliefKind.Known => arm,
        };
    }
}
