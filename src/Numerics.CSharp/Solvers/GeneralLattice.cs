namespace R2Bandit;

/// <summary>
/// The truncated problem for any number of Beta and known arms: V = min over q of r(q)^p + q·E[V′], with an arm known
/// once α + β reaches the truncation, and V = 0 once all are. It optimises, and it evaluates and improves any policy
/// that depends on the beliefs alone.
/// </summary>
internal static class GeneralLattice
{
    public const string Method = "general lattice";

    /// <summary>The posterior on the last blocks comes from quadrature; the sweep itself only rounds.</summary>
    private const double RelativeError = 1e-9;

    /// <summary>The policy's allocation and value at the prior, for <see cref="SolveOptions.Truncation"/>.</summary>
    public static PolicyValue Solve(IReadOnlyList<Belief> arms, Policy policy, SolveOptions options, RunControl run)
    {
        int truncation = options.Truncation!.Value;
        var sweep = Sweep(new GeneralProblem([.. arms], policy, options.Power, keptRounds: 1), truncation, run);
        double[] allocation = new double[arms.Count];
        sweep.Shares.Allocate([.. arms], allocation);
        return new PolicyValue(Method, allocation, sweep.Value, RelativeError * sweep.Value)
        {
            Regularizer = policy.IsGuided && arms.Count == 2 ? Tension(arms, sweep.Benefits) : null,
            StuckAt = sweep.StuckAt,
        };
    }

    /// <summary>The policy over its horizon, or else over the whole lattice. One of the two must be given.</summary>
    public static SolvedPolicy Prepare(IReadOnlyList<Belief> arms, Policy policy, SolveOptions options, RunControl run)
    {
        int truncation = options.Truncation ?? Coverage.Ample(arms, policy, options.Horizon!.Value, options.Power);
        if (options.Horizon is { } horizon)
            Coverage.Require(arms, truncation, horizon);
        var problem = new GeneralProblem([.. arms], policy, options.Power, options.Horizon ?? int.MaxValue);
        return new SolvedPolicy(Sweep(problem, truncation, run).Shares, Method, truncation);
    }

    /// <summary>Refuses at once what <see cref="Solve"/> would refuse.</summary>
    public static void RequireRoom(IReadOnlyList<Belief> arms, Policy policy, int truncation, int keptRounds = 1) =>
        new GeneralProblem([.. arms], policy, power: 2, keptRounds).RequireRoom(truncation);

    private static GeneralSweep Sweep(GeneralProblem problem, int truncation, RunControl run)
    {
        problem.RequireRoom(truncation);
        var sweep = new GeneralSweep(problem, truncation);
        sweep.Run(run);
        return sweep;
    }

    /// <summary>ν = [(F1 − F2) / (m1 − m2)]₊, where it has a finite value.</summary>
    private static double? Tension(IReadOnlyList<Belief> arms, double[] benefits)
    {
        double ratio = (benefits[1] - benefits[0]) / (arms[0].Mean - arms[1].Mean);
        bool hasValue = ratio < double.PositiveInfinity && !Minimiser.Tied(arms[0].Mean, arms[1].Mean);
        return hasValue ? Math.Max(0, ratio) : null;
    }
}
