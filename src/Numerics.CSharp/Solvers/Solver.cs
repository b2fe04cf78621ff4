using R2Bandit.Beliefs;
using R2Bandit.Methods;
using R2Bandit.Methods.TwoArms;
using R2Bandit.Policies;
using R2Bandit.Solvers;

namespace R2Bandit;

/// <summary>Solves a bandit for any policy, by the method that suits the arms.</summary>
public static class Solver
{
    /// <summary>Whether <see cref="Solve"/> has a method for the policy. That may still be over a limit.</summary>
    /// <exception cref="BanditInputException">The arms are invalid.</exception>
    public static bool HasMethod(IReadOnlyList<Belief> arms, Policy policy) =>
        Plan.For(ArmSet.Prior(arms), policy, new SolveOptions(), Purpose.Value).HasMethod;

    /// <summary>What each policy does at the given beliefs, or at a <see cref="JointPrior"/>, and its value.</summary>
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
        var prior = ArmSet.Prior(arms).Refined();
        if (options.Truncation is { } truncation && prior is IndependentBeliefs independent)
            prior = new IndependentBeliefs(TwoArmLattice.Truncate(independent.Beliefs, truncation));
        run ??= RunControl.Default;
        var plans = new Request(prior, [.. policies], options, Purpose.Value).Plans<ValuePlan>(run);

        var summary = prior.Summarize();

        // Indices can take longer than anything else, so they have a part of the progress.
        var finders = Array.ConvertAll(
            plans, plan => plan.Policy.NeedsSolving ? null : plan.Policy.Definition.Indices(plan.Arms));
        int steps = Array.FindAll(finders, finder => finder is not null).Length, step = 0;
        steps += Array.Exists(plans, plan => plan.Chosen != ValueMethod.StuckSearch) ? 1 : 0;
        var indices = Array.ConvertAll(finders, finder => finder?.Invoke(run.Step(step++, steps)));
        var values = Valuation.Of(plans, step < steps ? run.Step(step, steps) : run.Quiet);
        var results = new PolicyResult[values.Length];
        for (int index = 0; index < results.Length; index++)
            results[index] = Describe(plans[index], values[index], indices[index], summary);
        return new Solution
        {
            ProbabilityBest = summary.ProbabilityBest,
            ProbabilityBestError = prior.Draws > 0 ? 1.5 / Math.Sqrt(prior.Draws / 2) : null,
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
        var request = new Request(ArmSet.Prior(arms), [policy], options, Purpose.Play);
        return Preparation.Of(request.Plans<PlayPlan>(run)[0], run);
    }

    private static PolicyResult Describe(ValuePlan plan, PolicyValue value, double[]? indices, PosteriorSummary summary)
    {
        var (arms, policy, options) = (plan.Arms, plan.Policy, plan.Options);
        double[] allocation = policy.NeedsSolving ? value.Allocation : policy.SharesAt(plan.Prior, options.Horizon);
        double reward = 0, regret = 0;
        for (int arm = 0; arm < arms.Length; arm++)
        {
            (reward, regret) =
                (reward + allocation[arm] * arms[arm].Mean, regret + allocation[arm] * summary.Regret[arm]);
        }

        // The first round's cost is part of the value. Where arms were left out or stood in for, it is a check too.
        var outcome = value.Outcome.AtLeast(Minimizer.Raise(regret, options.Power));
        return new PolicyResult(policy, value.Description, outcome)
        {
            HasMethod = value.Method is not null,
            Allocation = allocation,
            ExpectedReward = reward,
            Regret = regret,
            Regularizer = policy.NeedsSolving ? value.Regularizer
                : arms.Length == 2 && policy.Guard == 0 ? policy.Definition.Regularizer(plan.Prior, regret)
                : null,
            BoundConstant = outcome.BoundConstant(options.Power),
            Indices = indices,
            HorizonRegret = value.HorizonRegret,
            HorizonRegretError = value.HorizonRegretError,
        };
    }
}
