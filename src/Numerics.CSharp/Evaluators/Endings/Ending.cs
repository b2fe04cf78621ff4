using R2Bandit.Beliefs;
using R2Bandit.Mathematics;

namespace R2Bandit.Evaluators;

/// <summary>Judges the end of one run at a time, on any prior. It belongs to one thread.</summary>
internal sealed class Ending(JointBelief prior, double[]? truth, double level)
{
    // Tuned: short runs of a few arms reach no more ends than this, and each comes back many times.
    private const int Remembered = 1 << 15;

    private readonly JointBelief belief = prior.Copy();
    private readonly WinnerTest test = new(prior, level);
    private readonly EndingSums at = new(prior.ArmCount, truth is not null);
    private readonly (ulong Key, int Winner)[] winners = new (ulong, int)[prior.Rewards.AreCounts ? Remembered : 0];

    /// <summary>Adds a run to the sums. Without its true mean rewards, the loss is its last belief's.</summary>
    [MethodImpl(Lanes.Hot)]
    public void Add(
        ReadOnlySpan<(long Pulls, double Total)> seen, ReadOnlySpan<double> means, double weight, Span<double> sums)
    {
        belief.CopyFrom(prior);
        for (int arm = 0; arm < seen.Length; arm++)
        {
            if (seen[arm].Pulls == 0)
                continue;
            belief.Observe(arm, seen[arm].Pulls, seen[arm].Total);
            if (truth is null)
                continue;
            double deviation = prior.Payoff(arm) * (seen[arm].Total / seen[arm].Pulls - truth[arm]);
            sums[at.Pulled(arm)] += weight;
            sums[at.Deviation(arm)] += weight * deviation;
            sums[at.DeviationSquared(arm)] += weight * deviation * deviation;
        }

        double loss = means.IsEmpty ? belief.Summarize(PosteriorDetail.Regrets).Regrets.Min() : Loss(means);
        sums[EndingSums.Loss] += weight * loss;
        sums[EndingSums.LossSquared] += weight * loss * loss;
        WinnerTest.Count(Winner(seen), weight, sums);
    }

    [MethodImpl(Lanes.Inline)]
    private double Loss(ReadOnlySpan<double> means)
    {
        var arms = belief.Arms;
        double best = double.NegativeInfinity, highest = best, lost = 0, leaders = 0;
        for (int arm = 0; arm < arms.Length; arm++)
            (best, highest) = (double.MaxNative(best, means[arm]), double.MaxNative(highest, arms[arm].Mean));
        for (int arm = 0; arm < arms.Length; arm++)
        {
            if (Ties.Tied(arms[arm].Mean, highest))
                (lost, leaders) = (lost + (best - means[arm]), leaders + 1);
        }

        return lost / leaders;
    }

    [MethodImpl(Lanes.Inline)]
    private int Winner(ReadOnlySpan<(long Pulls, double Total)> seen)
    {
        if (winners.Length == 0)
            return test.Winner(belief);
        ulong key = 0;
        foreach (var (pulls, total) in seen)
            key = RandomStream.Key(key + (ulong)BitConverter.DoubleToInt64Bits(total), pulls);
        ref var known = ref winners[key % Remembered];
        return (known.Key == key ? known : known = (key, test.Winner(belief))).Winner;
    }
}
