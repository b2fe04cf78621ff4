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
        var values = Valuation.Of(beliefs, [.. policies], options, run ?? RunControl.Default);
        var results = new PolicyResult[values.Length];
        for (int index = 0; index < results.Length; index++)
            results[index] = Describe(policies[index], values[index], beliefs, summary);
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
    /// or without a horizon within the truncation. Any other answers at every later belief.
    /// </remarks>
    /// <exception cref="BanditInputException">
    /// An input is invalid, or the policy is out of reach for these arms.
    /// </exception>
    public static SolvedPolicy Prepare(
        IReadOnlyList<Belief> arms, Policy policy, SolveOptions? options = null, RunControl? run = null)
    {
        ArgumentNullException.ThrowIfNull(policy);
        return Preparation.Of(ArmSet.Checked(arms), policy, options ?? new SolveOptions(), run ?? RunControl.Default);
    }

    private static PolicyResult Describe(Policy policy, PolicyValue value, Belief[] arms, PosteriorSummary summary)
    {
        bool isSolved = policy.IsGuided || policy.Kind == PolicyKind.Optimal;
        double[] allocation = isSolved ? value.Allocation : policy.SharesAt(arms);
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
            Regularizer = isSolved ? value.Regularizer : OnlineForm.Regularizer(policy, arms, summary, regret),
            Value = hasValue ? value.Value : null,
            ValueError = hasValue ? value.ValueError : null,
            IncompleteLearning = double.IsPositiveInfinity(value.Value),
            StuckAt = value.StuckAt,
            Indices = !isSolved && policy.Allocator is GittinsAllocator gittins
                ? Array.ConvertAll(arms, arm => gittins.Index(arm))
                : null,
            HorizonRegret = value.HorizonRegret,
        };
    }
}
