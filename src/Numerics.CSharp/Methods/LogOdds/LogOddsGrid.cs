using R2Bandit.Beliefs;

namespace R2Bandit.Methods.LogOdds;

/// <summary>Any policy's value, and R2, for up to four scenarios with noisy rewards.</summary>
/// <remarks>
/// Equation: rᵖ(q) = q·B with B = V − E V′, solved as a linear system for a given policy, and by policy iteration for
/// R2.
/// State: the log-odds of the scenarios, on a grid. A pull moves them by the same step wherever they are.
/// Guarantee: none. The error is estimated from three grids, each finer and wider than the last.
/// Spec: Bellman, on a finite prior.
/// </remarks>
internal static class LogOddsGrid
{
    public const int MostScenarios = 4;

    // Every constant here is tuned; the joint-coverage study in bench/ checks the errors that they give. Each grid's
    // spacing is this many times that of the next.
    private const double Coarsening = 1.4;

    // Where shares jump or reach 0 a value has kinks, and the error is of first order in the spacing: it is then 2.5
    // times the change from the next grid. It is at least Noise × spacing of the value, since where the nodes happen to
    // fall beside the kinks moves the value in a way that three grids can miss.
    private const double Safety = 2.5, Noise = 0.02, LeastError = 2e-4;

    public static bool Covers(ScenarioBelief prior, double power) =>
        power >= 1.5 && prior.Likely.Length is > 1 and <= MostScenarios
            && GridShape.For(prior, power, effort: 1) is not null;

    public static Cost CostOf(Policy policy, bool keepsTable) =>
        new(Limits.GridBytes, (policy.Steps + 1.0) / Limits.LadderStages, keepsTable ? Limits.GridBytes / 8 : 0);

    /// <summary>Null if the policy can stop learning somewhere on the grid, or its values do not converge.</summary>
    public static PolicyValue? Solve(ScenarioBelief prior, Policy policy, SolveOptions options, RunControl run)
    {
        var shape = GridShape.For(prior, options.Power, effort: 1)!;
        var found = Estimate(prior, policy, shape, run);
        for (double effort = 4; found?.ValueError > options.Tolerance * found?.Value; effort *= 4)
        {
            if (effort > Limits.GridEffort || effort * Limits.GridBytes > run.MemoryLimit)
                break;
            found = Estimate(prior, policy, GridShape.For(prior, options.Power, effort)!, run.Quiet) ?? found;
        }

        return found;
    }

    /// <summary>The policy for the prior and for any later belief.</summary>
    public static IAllocator Prepare(ScenarioBelief prior, Policy policy, SolveOptions options, RunControl run) =>
        new GridPolicy(
            Faces.Solve(prior, policy, GridShape.For(prior, options.Power, effort: 1)!, run)
                ?? throw Unsolvable(policy),
            policy, options.Power);

    public static BanditInputException Unsolvable(Policy policy) => new(
        $"'{policy}' cannot be solved for these scenarios: "
        + (policy.HasFiniteValue
            ? "its values do not converge on the grid. Use ts or ids."
            : "what it improves on has no finite value at some beliefs. Guard that, as in (guard:0.1:greedy)+1."));

    private static PolicyValue? Estimate(ScenarioBelief prior, Policy policy, GridShape finest, RunControl run)
    {
        var solved = new Faces?[3];
        run.For(solved.Length, level => solved[level] = Faces.Solve(
            prior, policy, finest.Coarser(Math.Pow(Coarsening, level), narrowing: level),
            level == 0 ? run : run.Quiet));
        if (solved is not [{ AtPrior: var fine }, { AtPrior: var middle }, { AtPrior: var coarse }])
            return null;
        double change =
            Math.Max(Math.Abs(fine.Value - middle.Value), Math.Abs(fine.Value - coarse.Value) / (1 + Coarsening));
        double least =
            Math.Max(LeastError, policy == Policy.ThompsonSampling ? 0 : Noise * finest.Spacing) * Math.Abs(fine.Value);
        var outcome = Outcome.Estimate(fine.Value, Math.Max(Safety * change, least), policy.HasFiniteValue);
        return new(ValueMethod.LogOddsGrid.Name(), fine.Shares, outcome)
        {
            Regularizer = OnlineForm.Regularizer(policy, prior.Arms, fine.Benefits),
        };
    }
}
