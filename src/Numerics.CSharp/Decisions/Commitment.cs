using R2Bandit.Methods.Horizon;

namespace R2Bandit.Decisions;

/// <summary>Weighs sending all the remaining pulls to the leader against testing on.</summary>
internal sealed class Commitment
{
    // Chosen: a saving is no reason to go on if it is under this part of the loss, or of one reward's deviation.
    private const double LeastPartOfLoss = 0.02, LeastPartOfReward = 0.1;

    // Tuned for time: each rival takes a ladder.
    private const int MostRivalsSolved = 3;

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
    /// Whether another arm is wanted now or may be later. The index alone cannot tell: it often tries the leader first,
    /// and a rival only once the leader has disappointed.
    /// </summary>
    public bool IsWorthTesting(double[] indexShares, RunControl run)
    {
        var arm = arms[leader];
        double noise = arm.Family.Rewards.Variance(arm.Mean, arm.NoiseVariance);
        double least = Math.Max(LeastPartOfLoss * Loss, LeastPartOfReward * Math.Sqrt(noise));
        return indexShares[leader] < 1 || (Loss > least && CanSave(least, run));
    }

    /// <summary>
    /// Adds up what the best policy would save against each rival alone, one pull at a time, which errs towards
    /// testing. Lesser rivals are taken to allow the largest part that a stronger one does.
    /// </summary>
    private bool CanSave(double least, RunControl run)
    {
        (Belief[] Pair, double Loss)[] rivals =
        [
            .. arms.Where((_, arm) => arm != leader).Select(rival => (Belief[])[arms[leader], rival])
                .Select(pair => (Pair: pair, Loss: horizon * Posterior.Summarize(pair).Regret[0]))
                .OrderByDescending(rival => rival.Loss),
        ];
        var (saving, unsolved, largestPart) = (0.0, rivals.Sum(rival => rival.Loss), 0.0);
        foreach (var (pair, loss) in rivals.Take(MostRivalsSolved))
        {
            if (saving > least || saving + unsolved <= least)
                return saving > least;
            double saved =
                loss - (HorizonLadder.Covers(pair) ? HorizonLadder.Solve(pair, horizon, null, run).Value : 0);
            (saving, unsolved, largestPart) = (saving + saved, unsolved - loss, Math.Max(largestPart, saved / loss));
        }

        return saving + largestPart * unsolved > least;
    }
}
