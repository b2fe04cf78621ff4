using R2Bandit.Beliefs;

namespace R2Bandit.Methods.Simulated;

/// <summary>The simulated value of independent arms, whose true means are drawn with the best two tied.</summary>
internal sealed class IndependentValue(Belief[] arms, Policy policy, IAllocator allocator, SolveOptions options)
    : SimulatedValue(policy, options)
{
    // The posterior's documented range, and counts that leave a run room to grow.
    private const double LeastShape = 1e-3, MostCount = 1e14;

    private readonly TopTie tie = new(arms);

    protected override bool IsNegligible => !(tie.AtPrior.Likelihood > 1e-250);

    /// <summary>A lump's worth is reckoned for Gaussian arms, so it is further off for rare outcomes.</summary>
    protected override double BiasBySpacing => 0.07 + 0.4 * arms.Max(arm => Rarity(arm.Skew));

    protected override double Unplayed =>
        Math.Pow(LumpedRun.HighestCount(arms) / LumpedRun.LastCount(arms), (Options.Power - 1) / 2);

    public static bool Covers(Belief[] arms, double power) =>
        power >= LeastPower && ArmSet.CountUnknown(arms).Unknowns <= Limits.SimulatedValueArms
        && LumpedRun.HighestCount(arms) <= MostCount && !arms.Any(arm => arm.Skew.LeastShape < LeastShape);

    protected override IValueRun NewRun() =>
        new LumpedRun(arms, allocator, tie, Options.Power) { StepWork = StepWork() };

    private static double Rarity(Skew skew) =>
        Math.Clamp(Math.Max(skew.Lopsidedness / Math.Sqrt(skew.LeastShape), 1 - skew.LeastShape), 0, 1);

    /// <summary>Tuned: about the microseconds of a step.</summary>
    private double StepWork()
    {
        double count = arms.Length;
        double asking = Policy.Definition.NeedsSolving || Policy.Definition.Reads(arms.Length) != PosteriorDetail.None
            ? 0
            : 2 * count;
        double guiding = Policy.IsGuided ? 0.6 * count * Math.Clamp(Policy.Steps, 1, 4) : 0;
        return 1 + count * (0.1 + count / 100) + asking + guiding;
    }
}
