using R2Bandit.Beliefs;
using R2Bandit.Policies;

namespace R2Bandit.Methods.Recursion;

/// <summary>
/// The known-horizon optimum for any prior whose pulls show one of a few things, by memoised recursion.
/// </summary>
/// <remarks>
/// Equation: W(n) = min over arms of r + E W(n − 1). An arm that teaches nothing is the choice to commit, at n·r.
/// State: the belief's key, and the rounds left.
/// Guarantee: exact, but for rounding.
/// Spec: Baselines.
/// </remarks>
internal sealed class HorizonRecursion
{
    private readonly Dictionary<(UInt128, int), double> regrets = [];
    private readonly BeliefPath path;

    public HorizonRecursion(JointBelief prior, int horizon, RunControl run) => path = new(
        prior, FormattableString.Invariant($"'optimal' is out of reach: {horizon} rounds lead to too many beliefs"),
        " Try a shorter horizon.", run);

    public static PolicyValue Solve(JointBelief prior, int horizon, RunControl run)
    {
        var (regret, shares) = new HorizonRecursion(prior, horizon, run).At(prior, horizon);
        return new(ValueMethod.Recursion.Name(), shares, PolicyValue.OfTheRound) { HorizonRegret = regret };
    }

    /// <summary>The least regret over the rounds left, and the shares that attain it.</summary>
    public (double Regret, double[] Shares) At(JointBelief belief, int left)
    {
        path.Start(belief);
        double[] shares = Gains(0, left);
        double regret = -shares.Max();
        Minimizer.Highest(shares, shares);
        return (regret + 0.0, shares);
    }

    /// <summary>For each arm, minus the least regret that starts with a pull of it.</summary>
    private double[] Gains(int depth, int left)
    {
        var belief = path.Enter(depth).Belief;
        double[] costs = belief.Summarize(PosteriorDetail.Regrets).Regrets, gains = new double[belief.ArmCount];
        bool isOver = left == 1 || costs.Min() == 0;
        for (int arm = 0; arm < gains.Length; arm++)
        {
            gains[arm] = -left * costs[arm];
            if (isOver || belief.IsKnown(arm))
                continue;
            gains[arm] = -costs[arm];
            foreach (var (observed, chance, key) in belief.Predict(arm))
            {
                if (!regrets.TryGetValue((key, left - 1), out double later))
                    regrets[(key, left - 1)] = later = -Gains(path.Descend(depth, arm, observed), left - 1).Max();
                gains[arm] -= chance * later;
            }
        }

        return gains;
    }
}
