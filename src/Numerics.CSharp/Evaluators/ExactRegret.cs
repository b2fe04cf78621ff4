using R2Bandit.Beliefs;
using R2Bandit.Evaluators;
using R2Bandit.Solvers;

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
        double[]? truth = Truth.Checked(priors, options.Truth);
        RequireBernoulli([.. priors, .. (truth ?? []).Select(Belief.FromKnown)]);
        if (options.Truncation is { } truncation)
            TruncationChoice.RequireCovering(priors, truncation, options.Horizon);

        run ??= RunControl.Default;
        var plans = new Request(priors, [.. policies], options.Solving, Purpose.Curve)
        {
            AfterEach = plan => new ExactCurve(plan).Cost,
        }.Plans(run);
        return new RegretResult(
            options.Horizon,
            [.. plans.Select((plan, index) => new ExactCurve(plan).Compute(truth, run.Step(index, plans.Length)))]);
    }

    private static void RequireBernoulli(Belief[] arms)
    {
        foreach (var arm in arms)
        {
            if (!arm.Kind.HasLattice() || arm.Mean is < 0 or > 1)
            {
                throw new BanditInputException(
                    $"Exact curves need rewards of 0 or 1, which {arm} does not give. For Gaussian arms, and for "
                    + "known means outside 0 to 1, simulate.");
            }
        }
    }
}
