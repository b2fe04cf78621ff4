using R2Bandit.Beliefs;
using R2Bandit.Lattice;

namespace R2Bandit.Evaluators;

/// <summary>
/// Turns each round's flows into the curve. Regret is measured against one arm: the best at the truth, or else the
/// prior's leader, whose own regret is a martingale and so the same in every round.
/// </summary>
internal sealed class CurveTally
{
    private readonly double[]? truth;
    private readonly double[] wholeNumbers;
    private readonly int referenceArm;
    private readonly double referenceRegret;
    private readonly List<double> cumulativeRegret = [];

    public CurveTally(Belief[] arms, double[]? truth, int horizon)
    {
        wholeNumbers = [.. Enumerable.Range(0, horizon).Select(number => (double)number)];
        (this.truth, Pulls) = (truth, new double[arms.Length]);
        referenceArm = truth is null ? ArmOrder.Leader(arms) : Array.IndexOf(truth, truth.Max());
        referenceRegret = truth is null ? Posterior.Summarize(arms).Regret[referenceArm] : 0;
    }

    public IReadOnlyList<double> CumulativeRegret => cumulativeRegret;

    public double[] Pulls { get; }

    /// <summary>The mean of the total reward so far. It needs a truth, and so does the variance.</summary>
    public double RewardMean { get; private set; }

    public double RewardVariance { get; private set; }

    /// <summary>The chances of a win and of a loss, by the arm's wins so far.</summary>
    public (double[] Means, double[] Misses) WinChances(BeliefBlock block, int arm) => truth is null
        ? block.Slice(arm).Chances
        : (Repeated(truth[arm], block.Width(arm)), Repeated(1 - truth[arm], block.Width(arm)));

    /// <summary>Sums a block's flows, which lie arm after arm.</summary>
    public BlockSums Sum(BeliefBlock block, ReadOnlySpan<double> flows)
    {
        double[] pulls = new double[block.Arms];
        double regret = 0, covariance = 0;
        for (int arm = 0; arm < block.Arms; arm++)
        {
            var flow = flows.Slice(arm * block.Size, block.Size);
            if (truth is null)
            {
                (pulls[arm], double reward) = block.Sums(arm, flow, block.Slice(arm).Means);
                if (arm != referenceArm)
                    regret += block.Sums(referenceArm, flow, block.Slice(referenceArm).Means).Weighted - reward;
            }
            else
            {
                double gap = truth[referenceArm] - truth[arm];
                pulls[arm] = block.Sums(arm, flow, wholeNumbers).Plain;
                regret += gap * pulls[arm];
                if (gap * pulls[arm] > 0)
                    covariance -= gap * (RewardSoFar(block, flow) - pulls[arm] * RewardMean);
            }
        }

        return new BlockSums(pulls, regret, covariance);
    }

    public void AddRound(IEnumerable<BlockSums> blocks)
    {
        double regret = 0, covariance = 0, wins = 0, losses = 0;
        foreach (var sums in blocks)
        {
            (regret, covariance) = (regret + sums.Regret, covariance + sums.Covariance);
            for (int arm = 0; arm < Pulls.Length; arm++)
            {
                Pulls[arm] += sums.Pulls[arm];
                wins += sums.Pulls[arm] * (truth?[arm] ?? 0);
                losses += sums.Pulls[arm] * (1 - truth?[arm] ?? 0);
            }
        }

        cumulativeRegret.Add(cumulativeRegret.LastOrDefault() + Math.Max(0, referenceRegret + regret));
        RewardMean += wins;
        RewardVariance = Math.Max(0, RewardVariance + wins * losses + 2 * covariance);
    }

    private static double[] Repeated(double value, int count) => Enumerable.Repeat(value, count).ToArray();

    /// <summary>
    /// Σ flow × reward so far. Wins that are not counted affect no choice, so their mean stands in for them.
    /// </summary>
    private double RewardSoFar(BeliefBlock block, ReadOnlySpan<double> flow)
    {
        double reward = 0;
        for (int arm = 0; arm < block.Arms; arm++)
        {
            var (plain, wins) = block.Pulls[arm] == 0 ? default : block.Sums(arm, flow, wholeNumbers);
            reward += block.Axes[arm].Branches ? wins : plain * block.Pulls[arm] * truth![arm];
        }

        return reward;
    }
}

/// <summary>What one block adds to a round.</summary>
/// <param name="Pulls">The probability of pulling each arm.</param>
/// <param name="Regret">The expected regret beyond the referenceArm's.</param>
/// <param name="Covariance">The covariance of this round's reward with the reward so far.</param>
internal sealed record BlockSums(double[] Pulls, double Regret, double Covariance);
