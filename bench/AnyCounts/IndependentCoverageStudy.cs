using R2Bandit.Beliefs;
using R2Bandit.Methods;
using R2Bandit.Solvers;
using static System.FormattableString;

namespace R2Bandit.Benchmarks;

/// <summary>The coverage study on independent arms.</summary>
internal sealed class IndependentCoverageStudy : CoverageStudy
{
    private const string TwoArmed = "r2 ts ids ts+1 guard:0.5:ids";

    public override string Name => "coverage";

    protected override (string Name, Func<RandomBeliefs, Case> Draw)[] Rows =>
    [
        ("ladders | one-armed sum", draw => AgainstSum(draw.Either(2), draw.OneOf(TwoArmed), 2)),
        ("ladders, powers 1.5 to 8 | one-armed sum",
            draw => AgainstSum(draw.Either(2), draw.OneOf(TwoArmed), 1 + draw.Between(0.5, 7))),
        ("extrapolation, two arms | ladder", draw => Extrapolated(draw, 2, "r2 ts ids ts+1", ValueMethod.BetaLadder)),
        ("extrapolation, three arms | simulation", draw => Extrapolated(draw, 3, "ts ids", ValueMethod.Simulation)),
        ("simulation, two arms | ladder", draw => Simulated(draw, 2)),
        ("simulation, powers 1.5 to 4 | ladder", draw => Simulated(draw, 1 + draw.Between(0.5, 3))),
    ];

    private static PolicyValue Solve(Belief[] arms, Policy policy, double power, ValueMethod? method = null) =>
        Solve(new ValuePlan(new IndependentBeliefs(arms), policy, new() { Power = power }), method);

    /// <summary>The second arm is so nearly known that the sum, which is good to 1e-5, is the answer.</summary>
    private static Case AgainstSum(Belief[] pair, Policy policy, double power)
    {
        var (arm, mean) = (pair[0], pair[1].Mean);
        var nearlyKnown = arm.Kind == BeliefKind.Beta
            ? Belief.FromBeta(1e16 * mean, 1e16 * (1 - mean))
            : Belief.FromGaussian(mean, 1e-16 * arm.Variance, arm.NoiseVariance);
        Belief[] arms = [arm, nearlyKnown];
        var sum = Solve([arm, Belief.FromKnown(mean)], policy, power);
        return CaseOf(arms, policy, power, Solve(arms, policy, power), sum);
    }

    /// <summary>Draws until the beliefs are ones that the library would extrapolate.</summary>
    private static Case Extrapolated(RandomBeliefs draw, int count, string policies, ValueMethod reference)
    {
        while (true)
        {
            var (arms, policy) = (draw.SmallBetas(count, count == 2 ? 20 : 2), draw.OneOf(policies));
            double power = count == 2 ? 1 + draw.Between(0.5, 3) : 2;
            if (new TruncationChoice(arms, policy, power).ForExtrapolation() is null)
                continue;
            return CaseOf(
                arms, policy, power, Solve(arms, policy, power, ValueMethod.Extrapolation),
                Solve(arms, policy, power, reference));
        }
    }

    private static Case Simulated(RandomBeliefs draw, double power)
    {
        var (arms, policy) = (draw.Either(2), draw.OneOf(TwoArmed));
        return CaseOf(
            arms, policy, power, Solve(arms, policy, power, ValueMethod.Simulation), Solve(arms, policy, power));
    }

    private static Case CaseOf(Belief[] arms, Policy policy, double power, PolicyValue found, PolicyValue reference) =>
        new(
            Invariant($"{string.Join(' ', arms)} --policy {policy} --power {power:0.##}"), found, reference.Value,
            reference.ValueError);
}
