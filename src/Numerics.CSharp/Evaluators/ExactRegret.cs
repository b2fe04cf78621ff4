namespace R2Bandit;

/// <summary>Regret curves for Bernoulli arms with no sampling, by following the probability of every belief.</summary>
public static class ExactRegret
{
    /// <summary>
    /// Each policy's expected cumulative regret after each round, under the prior or at a given truth.
    /// </summary>
    /// <remarks>
    /// The curves are exact up to rounding and the quadrature of <see cref="Posterior"/>, and are the same for any
    /// number of threads. Two arms reach 500 rounds if memory allows, and three arms 70 or more.
    /// </remarks>
    /// <exception cref="BanditInputException">
    /// An arm is Gaussian, the truth does not fit the arms, the truncation does not cover the horizon, or the problem
    /// is over a limit.
    /// </exception>
    public static RegretResult Compute(
        IReadOnlyList<Belief> arms, IReadOnlyList<Policy> policies, RegretOptions options, RunControl? run = null)
    {
        ArgumentNullException.ThrowIfNull(policies);
        ArgumentNullException.ThrowIfNull(options);
        Belief[] priors = ArmSet.Checked(arms);
        options = options with { Truth = Truth.Checked(priors, options.Truth) };
        RequireBernoulli([.. priors, .. (options.Truth ?? []).Select(Belief.FromKnown)]);
        if (options.Truncation is { } truncation)
            Coverage.Require(priors, truncation, options.Horizon);

        // Every plan is checked before any is carried out, so that a refusal comes at once.
        run ??= RunControl.Default;
        CurvePlan[] plans = [.. policies.Select(policy => new CurvePlan(priors, policy, options, run))];
        return new RegretResult(
            options.Horizon, [.. plans.Select((plan, index) => plan.Compute(run.Step(index, plans.Length)))]);
    }

    private static void RequireBernoulli(Belief[] arms)
    {
        foreach (var arm in arms)
        {
            if (arm.Kind == BeliefKind.Gaussian || arm.Mean is < 0 or > 1)
            {
                throw new BanditInputException(
                    $"Exact curves need rewards of 0 or 1, which {arm} does not give. Use simulate for Gaussian arms "
                    + "and for known means outside 0 to 1.");
            }
        }
    }
}
