using R2Bandit.Methods.Ladders;

namespace R2Bandit.Methods.Horizon;

/// <summary>Two Gaussian arms over a known horizon, rescaled so that their gap has unit variance.</summary>
/// <param name="Count1">The first arm's count.</param>
/// <param name="Count2">The second's.</param>
/// <param name="VarianceRatio">The second arm's variance over the first's.</param>
/// <param name="Gap">The first mean less the second.</param>
/// <param name="Horizon">The rounds.</param>
internal sealed record GaussianHorizonLadder(
    double Count1, double Count2, double VarianceRatio, double Gap, int Horizon)
{
    // Tuned: a state takes as long as so many of a Beta ladder; and the extrapolation's error allowance.
    private const double StateWeight = 8, Allowance = 0.1;

    // A count or a ratio of variances beyond this, either way, changes no digit that is reported.
    private const double Extreme = 1e20;

    public static GaussianHorizonLadder Of(in Belief first, in Belief second, double gap, int horizon)
    {
        return new(Tame(first.Count), Tame(second.Count), Tame(second.Variance / first.Variance), gap, horizon);

        static double Tame(double value) => Math.Clamp(value, 1 / Extreme, Extreme);
    }

    public RegretEstimate Solve(double effort, RunControl run) => Lumping
        .Within(Limits.HorizonLadderStates / StateWeight, effort, lumping => Sweep(lumping).Beliefs)
        .Extrapolate((lumping, itsRun) => Sweep(lumping).Solve(itsRun), Allowance, run);

    /// <summary>The regret on the given rungs, if each arm is known on its top one.</summary>
    public double SolveTruncated(Rungs first, Rungs second, Lumping lumping, RunControl run) =>
        Sweep(first, second, lumping, isTruncated: true).Solve(run);

    private GaussianHorizonSweep Sweep(Lumping lumping) => Sweep(
        lumping.Climb(Count1, Horizon, Horizon), lumping.Climb(Count2, Horizon, Horizon), lumping, isTruncated: false);

    private GaussianHorizonSweep Sweep(Rungs first, Rungs second, Lumping lumping, bool isTruncated) => new(
        new(first, 1 / (1 + VarianceRatio), isTruncated),
        new(second, VarianceRatio / (1 + VarianceRatio), isTruncated),
        Gap,
        Horizon,
        lumping.Spacing * lumping.Stretch);
}
