using R2Bandit.Beliefs;
using R2Bandit.Methods;
using R2Bandit.Methods.TwoArms;
using R2Bandit.Policies;
using R2Bandit.Solvers;

namespace R2Bandit;

/// <summary>Solves a bandit for any policy, by the method that suits the arms.</summary>
public static class Solver
{
    /// <summary>What each policy does at the given beliefs, and its value.</summary>
    /// <remarks>
    /// With a truncation the values are those of the truncated problem, and exact. Without one they are estimates
    /// for the untruncated problem. Either way <see cref="PolicyResult.ValueError"/> says how far off they may be.
    /// </remarks>
    /// <exception cref="BanditInputException">
    /// An input is invalid, or a policy is out of reach for these arms.
    /// </exception>
    public static Solution Solve(
        IReadOnlyList<Belief> arms, IReadOnlyList<Policy> policies, SolveOptions? options = null,
        RunControl? run = null)
    {
        ArgumentNullException.ThrowIfNull(policies);
        options ??= new SolveOptions();
        var beliefs = ArmSet.Checked(arms);
        if (options.Truncation is { } truncation)
            beliefs = TwoArmLattice.Truncate(beliefs, truncation);
        var summary = Posterior.Summarize(beliefs);
        run ??= RunControl.Default;
        var plans = new Request(beliefs, [.. policies], options, Purpose.Value).Plans(run);

        // Gittins indices can take longer than anything else, so they have a part of the progress.
        var indices = new double[]?[plans.Length];
        int steps = Array.FindAll(plans, plan => GittinsOf(plan.Policy) is not null).Length, step = 0;
        steps += Array.Exists(plans, plan => plan.Chosen != Method.StuckSearch) ? 1 : 0;
        for (int index = 0; index < plans.Length; index++)
            indices[index] = GittinsOf(policies[index])?.Indices(beliefs, run.Step(step++, steps));

        var values = Valuation.Of(plans, step < steps ? run.Step(step, steps) : run.Quiet);
        var results = new PolicyResult[values.Length];
        for (int index = 0; index < results.Length; index++)
            results[index] = Describe(plans[index], values[index], indices[index], summary);
        return new Solution
        {
            ProbabilityBest = summary.ProbabilityBest,
            ExpectedMax = summary.ExpectedMax,
            Policies = results,
        };
    }

    /// <summary>
    /// Works ahead of time, and returns a policy that can be asked at the prior and at later beliefs.
    /// </summary>
    /// <remarks>
    /// A policy that comes from a lattice answers for the beliefs within <see cref="SolveOptions.Horizon"/> rounds,
    /// and within <see cref="SolveOptions.Truncation"/>, where those are given. A policy for a known horizon counts
    /// the rounds played from the beliefs, and answers until none is left. Any other answers at every later belief. The
    /// first question past a horizon of 1, or past a lattice that was not asked for, finishes the solving, under the
    /// same run control.
    /// </remarks>
    /// <exception cref="BanditInputException">
    /// An input is invalid, or the policy is out of reach for these arms.
    /// </exception>
    public static SolvedPolicy Prepare(
        IReadOnlyList<Belief> arms, Policy policy, SolveOptions? options = null, RunControl? run = null) =>
        PrepareBatch(arms, policy, 1, options, run);

    /// <summary>
    /// The same for batches: the policy gives the shares of so many pulls, all made before any reward is seen.
    /// </summary>
    /// <exception cref="BanditInputException">
    /// An input is invalid, or the policy is out of reach for these arms.
    /// </exception>
    public static SolvedPolicy PrepareBatch(
        IReadOnlyList<Belief> arms, Policy policy, int batch, SolveOptions? options = null, RunControl? run = null)
    {
        run ??= RunControl.Default;
        options = (options ?? new SolveOptions()) with { Batch = batch };
        return Preparation.Of(new Request(ArmSet.Checked(arms), [policy], options, Purpose.Play).Plans(run)[0], run);
    }

    private static GittinsAllocator? GittinsOf(Policy policy) =>
        policy.NeedsSolving ? null : policy.Allocator as GittinsAllocator;

    private static PolicyResult Describe(Plan plan, PolicyValue value, double[]? indices, PosteriorSummary summary)
    {
        var (arms, policy, options, _, _) = plan;
        double[] allocation = policy.NeedsSolving ? value.Allocation : policy.SharesAt(arms);
        double reward = 0, regret = 0;
        for (int arm = 0; arm < arms.Length; arm++)
        {
            (reward, regret) =
                (reward + allocation[arm] * arms[arm].Mean, regret + allocation[arm] * summary.Regret[arm]);
        }

        bool hasValue = double.IsFinite(value.Value);
        return new PolicyResult(policy, value.Method)
        {
            Allocation = allocation,
            ExpectedReward = reward,
            Regret = regret,
            Regularizer =
                policy.NeedsSolving ? value.Regularizer : OnlineForm.Regularizer(policy, arms, summary, regret),
            Value = hasValue ? value.Value : null,
            ValueError = hasValue ? value.ValueError : null,
            IncompleteLearning = double.IsPositiveInfinity(value.Value),
            StuckAt = value.StuckAt,
            BoundConstant = hasValue && options.Truncation is null
                ? Math.Pow(value.Value + value.ValueError, 1 / options.Power)
                : null,
            Indices = indices,
            HorizonRegret = value.HorizonRegret,
            HorizonRegretError = value.HorizonRegretError,
        };
    }
}
