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
        double[] allocation = new double[arms.Length];
        sweep.Shares.Allocate(arms, allocation);
        var outcome = sweep.StuckAt is null
            ? Outcome.Truncated(sweep.Value, RelativeError * sweep.Value)
            : Outcome.Infinite(sweep.StuckAt);
        return new PolicyValue(ValueMethod.GeneralLattice.Name(), allocation, outcome)
        {
            Regularizer = OnlineForm.Regularizer(policy, arms, sweep.Benefits),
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
