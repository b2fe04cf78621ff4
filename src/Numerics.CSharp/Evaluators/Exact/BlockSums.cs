using System.Runtime.CompilerServices;

namespace R2Bandit;

/// <summary>What one block adds to a round.</summary>
/// <param name="arms">The number of arms.</param>
/// <param name="yardstick">The arm that regret is measured against.</param>
/// <param name="truth">The true means, or null for the posterior's.</param>
/// <param name="surplus">The reward so far above its mean, at the block's belief with no wins.</param>
internal sealed class BlockSums(int arms, int yardstick, double[]? truth, double surplus)
{
    public double[] Pulls { get; } = new double[arms];

    public double Regret { get; private set; }

    /// <summary>The covariance of this round's reward with the reward so far.</summary>
    public double Covariance { get; private set; }

    [MethodImpl(Lanes.Inline)]
    public void Add(BlockCursor at, double[] flows)
    {
        double[] means = truth ?? at.Means;
        double regret = 0;
        int wins = 0;
        for (int arm = 0; arm < flows.Length; arm++)
        {
            Pulls[arm] += flows[arm];
            regret += flows[arm] * (means[yardstick] - means[arm]);
            wins += at.Wins[arm];
        }

        Regret += regret;
        Covariance -= regret * (surplus + wins);
    }
}
