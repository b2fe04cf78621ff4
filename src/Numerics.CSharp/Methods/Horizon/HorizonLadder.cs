using System.Diagnostics;
using MathNet.Numerics.RootFinding;
using R2Bandit.Beliefs;
using R2Bandit.Methods.Ladders;

namespace R2Bandit.Methods.Horizon;

/// <summary>The least regret that any policy can have over a known horizon, for two arms with any counts.</summary>
/// <remarks>
/// Equation: W = min over arms of Δ·d + E[W on the arm's next rung], where the rung is Δ pulls of regret d each; or
/// H·d, to commit for the H rounds left. Those follow from the two rungs, so they are no further dimension.
/// State: each arm's rung, and its wins (Beta) or the gap (Gaussian).
/// Guarantee: none. The error is estimated from longer rungs, in <see cref="Lumping"/>, and for Beta arms from a lower
/// top, in <see cref="BetaHorizonLadder"/>.
/// Spec: Baselines, whose optimum it is when every rung is one pull.
/// </remarks>
internal static class HorizonLadder
{
    // Tuned: each round of refinement affords this many times the states.
    private const double Refinement = 5;

    /// <summary>Tuned: the default effort keeps every ladder under this, and refining checks.</summary>
    public static Cost Cost => new(1e8);

    public static bool Covers(Belief[] arms) =>
        arms.Length == 2 && arms.All(arm => arm.IsInRange)
        && ArmSet.KindOf(arms) is BeliefKind.Beta or BeliefKind.Gaussian or BeliefKind.Known;

    public static RegretEstimate Solve(Belief[] arms, int horizon, double? tolerance, RunControl run)
    {
        var regrets = Posterior.Summarize(arms).Regret;
        double commitment = horizon * regrets.Min();
        if (commitment == 0 || horizon == 1)
            return new(commitment, 0);

        // The arms are taken in one order, so that a swap mirrors every digit. A known arm is second.
        bool isInOrder = Order(arms[0]).CompareTo(Order(arms[1])) <= 0;
        var (first, second) = isInOrder ? (arms[0], arms[1]) : (arms[1], arms[0]);
        double distance = Distance(regrets.Min() / regrets.Max());

        // So far from a tie the regret is next to nothing, and between 0 and that of committing is close enough.
        if (distance >= GaussianLadder.FarthestGap || !BetaHorizonLadder.CanPair(first, second))
            return new(commitment, commitment);

        double z = ArmOrder.Gap(first, second) < 0 ? -distance : distance;
        var rest = run;
        for (double effort = 1; ; effort *= Refinement, rest = rest.Step(1, 2))
        {
            // Whether another round follows is not known ahead, so each takes half of the progress that is left.
            var found = At(first, second, z, horizon, effort, tolerance is null ? rest : rest.Step(0, 2));
            if (!(found.Error > tolerance * found.Value) || !CanAfford(effort * Refinement, run))
            {
                run.Checkpoint(1);
                return found with { Value = Math.Clamp(found.Value, 0, commitment) };
            }
        }
    }

    private static (double, double, double) Order(in Belief arm) => (arm.Count, -arm.Variance, arm.Mean);

    private static bool CanAfford(double effort, RunControl run) =>
        effort * Limits.HorizonLadderStates <= Limits.RefinedHorizonLadderStates
        && effort * Cost.Bytes <= run.MemoryLimit;

    private static RegretEstimate At(Belief first, Belief second, double z, int horizon, double effort, RunControl run)
    {
        return first.Kind switch
        {
            BeliefKind.Beta => new BetaHorizonLadder(first, second, z, horizon).Solve(effort, run),
            BeliefKind.Gaussian => double.Hypot(Math.Sqrt(first.Variance), Math.Sqrt(second.Variance))
                * GaussianHorizonLadder.Of(first, second, z, horizon).Solve(effort, run),
            _ => throw new UnreachableException($"The plan gave a horizon ladder {first.Kind} arms."),
        };
    }

    /// <summary>How many deviations apart Gaussian arms are whose regrets are in the given ratio.</summary>
    private static double Distance(double regretRatio)
    {
        const double Farthest = GaussianLadder.FarthestGap;
        return regretRatio >= 1 ? 0
            : Surplus(Farthest) >= 0 ? Farthest
            : Brent.FindRoot(Surplus, 0, Farthest, 1e-10);

        double Surplus(double z) => Math.Log(PairPosterior.OfGaussians(z, 1).RegretRatio) - Math.Log(regretRatio);
    }
}

/// <summary>A total regret, and how far off it may be.</summary>
internal readonly record struct RegretEstimate(double Value, double Error)
{
    public static RegretEstimate operator +(RegretEstimate x, RegretEstimate y) =>
        new(x.Value + y.Value, x.Error + y.Error);

    public static RegretEstimate operator *(double factor, RegretEstimate x) =>
        new(factor * x.Value, Math.Abs(factor) * x.Error);
}
