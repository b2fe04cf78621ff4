using R2Bandit.Beliefs;

namespace R2Bandit.Methods.General;

/// <summary>The truncated problem for any number of Beta and known arms, and any policy of the beliefs alone.</summary>
/// <remarks>
/// Equation: V = min over q of r(q)^p + q·E[V′], or the same at a policy's own q. An arm is known once α + β reaches
/// the truncation, and V = 0 once all are.
/// State: each arm's pulls and wins.
/// Guarantee: exact, but for the quadrature of the posterior at the truncation.
/// Spec: Truncated.
/// </remarks>
internal static class GeneralLattice
{
    /// <summary>Tuned to that quadrature; the tests hold the value within it of the two-armed lattice's.</summary>
    private const double RelativeError = 1e-9;

    /// <summary>The policy's allocation and value at the prior.</summary>
    public static PolicyValue Solve(Belief[] arms, Policy policy, SolveOptions options, RunControl run)
    {
        var sweep = Sweep(arms, policy, options, rounds: 1, run);
        double[] allocation = new double[arms.Length], benefits = sweep.Benefits;
        sweep.Shares.Allocate(arms, allocation);
        return new PolicyValue(Method.GeneralLattice.Name(), allocation, sweep.Value, RelativeError * sweep.Value)
        {
            Regularizer = policy.IsGuided && policy.Guard == 0 && arms.Length == 2
                ? OnlineForm.Regularizer(benefits[1] - benefits[0], Ties.Difference(arms[0].Mean, arms[1].Mean))
                : null,
            StuckAt = sweep.StuckAt,
        };
    }

    /// <summary>Sweeps the lattice, and keeps the allocations of the first rounds.</summary>
    public static GeneralSweep Sweep(Belief[] arms, Policy policy, SolveOptions options, int rounds, RunControl run)
    {
        var sweep = new GeneralSweep(new(arms, policy, options.Power, rounds), options.Truncation!.Value);
        sweep.Run(run);
        return sweep;
    }
}
