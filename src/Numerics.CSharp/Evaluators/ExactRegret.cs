using R2Bandit.Beliefs;
using R2Bandit.Evaluators;
using R2Bandit.Solvers;

namespace R2Bandit;

/// <summary>Regret curves with no sampling, by following the probability of every belief.</summary>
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
        var prior = ArmSet.Prior(arms);
        double[]? truth = Truth.Checked(prior, options.Truth);
        RequireCountable(prior, truth);
        if (options.Truncation is { } truncation)
            TruncationChoice.RequireCovering([.. prior.Arms], truncation, options.Horizon);

        run ??= RunControl.Default;
        var plans = new Request(prior, [.. policies], options.Solving, Purpose.Curve)
        {
            AfterEach = plan => plan is PlayPlan { SweepsBlocks: true } blocks ? new ExactCurve(blocks).Cost : default,
        }.Plans<PlayPlan>(run);
        return new RegretResult(
            options.Horizon,
            [.. plans.Select((plan, index) => Curve(plan, truth, options.Declare, run.Step(index, plans.Length)))]);
    }

    private static RegretCurve Curve(PlayPlan plan, double[]? truth, double? declare, RunControl run) =>
        plan.SweepsBlocks
            ? new ExactCurve(plan).Compute(truth, declare, run)
            : new BeliefSweep(plan, truth, declare).Compute(run);

    /// <summary>Known arms alone are taken to be Bernoulli.</summary>
    private static void RequireCountable(JointBelief prior, double[]? truth)
    {
        if (prior is ExactScenarioBelief)
            return;
        var law = ArmSet.FamilyOf(prior.Arms).HasLattice ? RewardLaw.Bernoulli : prior.Rewards;
        Belief[] all = [.. prior.Arms, .. (truth ?? []).Select(Belief.FromKnown)];
        foreach (var arm in all.Where(arm => arm.IsKnown ? !law.AllowsMean(arm.Mean) : !law.AreCounts))
        {
            throw new BanditInputException(
                $"Exact curves need rewards of 0 or 1, or counts, which {arm} does not give. For Gaussian arms, "
                + "and for known means that such rewards cannot have, simulate.");
        }
    }
}
