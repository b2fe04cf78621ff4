namespace R2Bandit;

/// <summary>
/// Turns each round's flows into the curve. Regret is measured against one arm: the best at the truth, or else the
/// prior's leader, whose own regret is a martingale and so the same in every round.
/// </summary>
internal sealed class CurveTally
{
    private readonly double[]? truth;
    private readonly int yardstick;
    private readonly double yardsticksRegret;
    private readonly List<double> cumulativeRegret = [];

    public CurveTally(Belief[] arms, double[]? truth)
    {
        (this.truth, Pulls) = (truth, new double[arms.Length]);
        yardstick = truth is null ? ArmOrder.Leader(arms) : Array.IndexOf(truth, truth.Max());
        yardsticksRegret = truth is null ? Posterior.Summarize(arms).Regret[yardstick] : 0;
    }

    public IReadOnlyList<double> CumulativeRegret => cumulativeRegret;

    public double[] Pulls { get; }

    /// <summary>The mean of the total reward so far. It needs a truth, and so does the variance.</summary>
    public double RewardMean { get; private set; }

    public double RewardVariance { get; private set; }

    /// <summary>The chances of a win and of a loss, by the arm's wins so far.</summary>
    public (double[] Means, double[] Misses) WinChances(BeliefBlock block, int arm) => truth is null
        ? (block.Slice(arm).Means, block.Slice(arm).Misses)
        : ([.. Enumerable.Repeat(truth[arm], block.Width(arm))], [.. Enumerable.Repeat(1 - truth[arm], block.Width(arm))]);

    public BlockSums NewSums(BeliefBlock block)
    {
        // Wins that are not counted are independent of all else, so their mean can stand in for them.
        double uncounted = 0;
        for (int arm = 0; truth is not null && arm < block.Arms; arm++)
            uncounted += block.Axes[arm].Branches ? 0 : block.Pulls[arm] * truth[arm];
        return new BlockSums(block.Arms, yardstick, truth, uncounted - RewardMean);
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

        cumulativeRegret.Add(cumulativeRegret.LastOrDefault() + Math.Max(0, yardsticksRegret + regret));
        RewardMean += wins;
        RewardVariance = Math.Max(0, RewardVariance + wins * losses + 2 * covariance);
    }
}
