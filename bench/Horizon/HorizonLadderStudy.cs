using MathNet.Numerics.Statistics;
using static System.FormattableString;

namespace R2Bandit.Benchmarks;

/// <summary>
/// Whether the stated error of two arms' least regret covers its distance from the exact optimum, on random beliefs
/// that none of its constants was tuned on. Arguments, both optional: the seed, and the cases in a row.
/// </summary>
internal sealed class HorizonLadderStudy : IBenchmark
{
    private const double LargestMiss = 0.01;

    private static readonly (string Name, Func<RandomBeliefs, Case> Draw)[] Rows =
    [
        ("two Beta arms, shapes to 20", draw => Exact(draw.SmallBetas(2, draw.Between(2, 20)), draw.Between(200, 800))),
        ("two Beta arms, any rates", draw => Exact(draw.Betas(2), draw.Between(200, 800))),
        ("a Beta arm and a known one", draw => Exact(LastKnown(draw.Betas(2)), draw.Between(1000, 10_000))),
        ("Gaussian arms, counts to 1e8", Scaled),
    ];

    public string Name => "horizon-ladder";

    public bool IsStudy => true;

    public void Run(Bench bench)
    {
        int[] numbers = [.. bench.Arguments.Select(text => int.Parse(text, provider: null))];
        var (seed, count) = (numbers.ElementAtOrDefault(0), numbers is [_, var given] ? given : 20);
        foreach (var (name, draw) in Rows)
        {
            var beliefs = new RandomBeliefs(new MathNet.Numerics.Random.Xoshiro256StarStar(seed));
            Case[] cases = [.. Enumerable.Range(0, count).Select(_ => draw(beliefs))];
            foreach (var missed in cases.Where(one => !one.IsCovered || one.Miss > LargestMiss))
                Console.WriteLine($"  {missed}");
            bench.Check(
                name,
                Invariant($"{cases.Count(one => one.IsCovered)} of {count} covered, ")
                + Invariant($"worst miss {cases.Max(one => one.Miss):P2}, ")
                + Invariant($"median error {cases.Select(one => one.Error / one.Value).Median():P2}"),
                Invariant($"95% covered, within {LargestMiss:P0}"),
                cases.Count(one => one.IsCovered) >= 0.95 * count && cases.All(one => one.Miss <= LargestMiss));
        }
    }

    private static Belief[] LastKnown(Belief[] pair) => [pair[0], Belief.FromKnown(pair[1].Mean)];

    private static PolicyResult Solve(Belief[] arms, Policy policy, int horizon) =>
        Solver.Solve(arms, [policy], new() { Horizon = horizon }).Policies[0];

    private static Case Exact(Belief[] arms, double horizon) =>
        Against(arms, (int)horizon, Solve(arms, Policy.Optimal, (int)horizon).HorizonRegret!.Value);

    private static Case Against(Belief[] arms, int horizon, double reference)
    {
        var found = Solve(arms, Policy.NearOptimal, horizon);
        return new(arms, horizon, found.HorizonRegret!.Value, found.HorizonRegretError!.Value, reference);
    }

    /// <summary>
    /// Gaussian arms have no exact optimum. But Beta arms near a half are Gaussian to about one over their count; and
    /// with counts and horizon c times as large, at the same variances, regret is c times as large.
    /// </summary>
    private static Case Scaled(RandomBeliefs draw)
    {
        Belief[] betas = [NearHalf(), NearHalf()];
        var (horizon, scale) = ((int)draw.Between(400, 800), (int)draw.Between(1, 1e5));
        var gaussians = Array.ConvertAll(
            betas, arm => Belief.FromGaussian(arm.Mean, arm.Variance, scale * arm.Variance * arm.Count));
        double reference = scale * Solve(betas, Policy.Optimal, horizon).HorizonRegret!.Value;
        return Against(gaussians, scale * horizon, reference) with
        {
            ReferenceError = reference / betas.Min(arm => arm.Count),
        };

        Belief NearHalf()
        {
            double wins = draw.Between(100, 500);
            return Belief.FromBeta(wins, wins * Math.Pow(draw.Between(0.25, 4), 1 / Math.Sqrt(wins)));
        }
    }

    private sealed record Case(Belief[] Arms, int Horizon, double Value, double Error, double Reference)
    {
        public double Miss => Math.Abs(Value / Reference - 1);

        public double ReferenceError { get; init; }

        public bool IsCovered => Math.Abs(Value - Reference) <= Error + ReferenceError;

        public override string ToString() =>
            Invariant($"{string.Join(' ', Arms)} --horizon {Horizon}: {Value:G5} ± {Error:G2}, against {Reference:G5}");
    }
}
