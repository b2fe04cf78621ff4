using MathNet.Numerics.Statistics;
using R2Bandit.Beliefs;
using R2Bandit.Methods;
using R2Bandit.Solvers;
using static System.FormattableString;

namespace R2Bandit.Benchmarks;

/// <summary>
/// Whether each estimate's stated error covers its distance from another method's answer, on random beliefs.
/// Arguments, all optional: the seed, the cases in a row, and a part of the names of the rows to run.
/// </summary>
internal sealed class CoverageStudy : IBenchmark
{
    private const string TwoArmed = "r2 ts ids ts+1 guard:0.5:ids";

    private static readonly (string Name, Func<RandomBeliefs, Case> Draw)[] Rows =
    [
        ("ladders | one-armed sum", draw => AgainstSum(draw.Either(2), draw.OneOf(TwoArmed), 2)),
        ("ladders, powers 1.5 to 8 | one-armed sum",
            draw => AgainstSum(draw.Either(2), draw.OneOf(TwoArmed), 1 + draw.Between(0.5, 7))),
        ("extrapolation, two arms | ladder", draw => Extrapolated(draw, 2, "r2 ts ids ts+1", ValueMethod.BetaLadder)),
        ("extrapolation, three arms | simulation", draw => Extrapolated(draw, 3, "ts ids", ValueMethod.Simulation)),
        ("simulation, two arms | ladder", draw => Simulated(draw, 2)),
        ("simulation, powers 1.5 to 4 | ladder", draw => Simulated(draw, 1 + draw.Between(0.5, 3))),
    ];

    public string Name => "coverage";

    public bool IsStudy => true;

    public void Run(Bench bench)
    {
        int[] numbers = [.. bench.Arguments.Take(2).Select(text => int.Parse(text, provider: null))];
        var (seed, count) = (numbers.ElementAtOrDefault(0), numbers is [_, var given] ? given : 30);
        foreach (var (name, draw) in Rows.Where(row => row.Name.Contains(bench.Arguments.ElementAtOrDefault(2) ?? "")))
        {
            var beliefs = new RandomBeliefs(new MathNet.Numerics.Random.Xoshiro256StarStar(seed));
            Case[] cases = [.. Enumerable.Range(0, count).Select(_ => draw(beliefs))];
            foreach (var missed in cases.Where(one => !(one.Miss <= 0.7)))
                Console.WriteLine(Invariant($"  {missed.Miss:0.00}: {missed}"));
            double typical = cases.Select(one => one.Found.ValueError / one.Found.Value).Median();
            bench.Check(
                name,
                Invariant($"{cases.Count(one => one.Miss <= 1)} of {count} covered, ")
                + Invariant($"worst miss {cases.Max(one => one.Miss):0.00} of the error, median error {typical:P2}"),
                "95% covered",
                cases.Count(one => one.Miss <= 1) >= 0.95 * count);
        }
    }

    /// <summary>By the given method, or else by the one that the library chooses.</summary>
    private static PolicyValue Solve(Belief[] arms, Policy policy, double power, ValueMethod? method = null)
    {
        var plan = new ValuePlan(new IndependentBeliefs(arms), policy, new() { Power = power }).Choose();
        return Valuation.Of([plan with { Chosen = method ?? plan.Chosen }], RunControl.Default)[0];
    }

    /// <summary>The second arm is so nearly known that the sum, which is good to 1e-5, is the answer.</summary>
    private static Case AgainstSum(Belief[] pair, Policy policy, double power)
    {
        var (arm, mean) = (pair[0], pair[1].Mean);
        var nearlyKnown = arm.Kind == BeliefKind.Beta
            ? Belief.FromBeta(1e16 * mean, 1e16 * (1 - mean))
            : Belief.FromGaussian(mean, 1e-16 * arm.Variance, arm.NoiseVariance);
        Belief[] arms = [arm, nearlyKnown];
        var sum = Solve([arm, Belief.FromKnown(mean)], policy, power);
        return new(arms, policy, power, Solve(arms, policy, power), sum);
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
            return new(
                arms, policy, power, Solve(arms, policy, power, ValueMethod.Extrapolation),
                Solve(arms, policy, power, reference));
        }
    }

    private static Case Simulated(RandomBeliefs draw, double power)
    {
        var (arms, policy) = (draw.Either(2), draw.OneOf(TwoArmed));
        return new(arms, policy, power, Solve(arms, policy, power, ValueMethod.Simulation), Solve(arms, policy, power));
    }

    private sealed record Case(Belief[] Arms, Policy Policy, double Power, PolicyValue Found, PolicyValue Reference)
    {
        /// <summary>The distance over its error. The two methods' errors are independent.</summary>
        public double Miss =>
            Math.Abs(Found.Value - Reference.Value) / double.Hypot(Found.ValueError, Reference.ValueError);

        public override string ToString() =>
            Invariant($"{string.Join(' ', Arms)} --policy {Policy} --power {Power:0.##}: ")
            + Invariant($"{Found.Value:G5} ± {Found.ValueError:G2}, ")
            + Invariant($"against {Reference.Value:G5} ± {Reference.ValueError:G2}");
    }
}
