using R2Bandit.Mathematics;
using R2Bandit.Methods;
using R2Bandit.Methods.Extrapolation;
using R2Bandit.Methods.Ladders;
using R2Bandit.Solvers;
using static System.FormattableString;

namespace R2Bandit.Benchmarks;

/// <summary>Prints the accuracy tables of docs/any-counts.md. A word after the name picks one of them.</summary>
internal sealed class AnyCountsStudy : IBenchmark
{
    private const double Finer = 2.5;
    private const int LaterSamples = 100;

    private static readonly Policy[] Policies = [.. "r2 ts ids ts+1".Split(' ').Select(Policy.Parse)];

    private static readonly Belief[][] Spread =
    [
        [Normal(0, 1), Normal(0, 1)], [Normal(0, 1e-6), Normal(0, 1e-6)], [Normal(0.5, 0.25), Normal(0, 1)],
        [Normal(1, 100), Normal(-1, 0.01)], [Normal(0, 0.0008), Normal(0.006, 0.0005)],
        [Normal(0, 0.01), Normal(0.8, 0.01)],
        [Normal(0, 1, noise: 4), Normal(0.3, 0.1)],
        [Beta(1, 1), Beta(1, 1)], [Beta(20, 47), Beta(34, 76)], [Beta(13, 29), Beta(30001, 70001)],
        [Beta(4, 8998), Beta(8, 10994)], [Beta(1, 1), Beta(3, 9000)], [Beta(100, 900), Beta(200, 800)],
        [Beta(8503, 36199), Beta(8280, 37211)], [Beta(1e12, 1e12), Beta(1e12, 1e12)], [Beta(0.001, 1), Beta(1, 0.001)],
    ];

    private static readonly Belief[][] SmallCounts =
    [
        [Beta(1, 1), Beta(1, 1)], [Beta(5, 4), Beta(2, 3)], [Beta(0.5, 0.5), Beta(2, 1)],
    ];

    private static readonly (Belief Arm, double Known)[] OneArm =
    [
        (Normal(0, 1), 0), (Normal(-3, 1), 0), (Normal(0.01, 1e-4), 0), (Beta(1, 1), 0.5), (Beta(13, 29), 0.3),
        (Beta(4, 8998), 0.0007), (Beta(0.001, 0.001), 0.9), (Beta(5000, 5000), 0.51),
    ];

    public string Name => "any-counts-accuracy";

    public bool IsStudy => true;

    public void Run(Bench bench)
    {
        Table(bench, "finer", Spread, arms => Compare(arms, FinerLadder(arms)));
        Table(bench, "lattices", SmallCounts, arms => Compare(arms, ExtrapolatedLattices(arms)));
        Table(bench, "known", OneArm, pair => Compare([pair.Arm, NearlyKnown(pair.Arm, pair.Known)], Sums(pair, null)));
        Table(bench, "sums", OneArm, pair => Compare([pair.Arm, Belief.FromKnown(pair.Known)], Sums(pair, 1e-7)));
        if (bench.Arguments is [] or ["later"])
        {
            Later(Beta(1, 1));
            Later(Normal(0, 1));
        }
    }

    private static Belief Normal(double mean, double variance, double noise = 1) =>
        Belief.FromGaussian(mean, variance, noise);

    private static Belief Beta(double alpha, double beta) => Belief.FromBeta(alpha, beta);

    private static Belief NearlyKnown(Belief like, double mean) =>
        like.Kind == BeliefKind.Beta
            ? Beta(Math.Round(1e15 * mean), Math.Round(1e15 * (1 - mean)))
            : Normal(mean, 1e-15);

    private static PolicyValue[] Solve(Belief[] arms, double? tolerance = null) =>
        Valuation.Of(
            new Request(arms, Policies, new() { Tolerance = tolerance }, Purpose.Value).Plans(RunControl.Default),
            RunControl.Default);

    private static PolicyValue[] Sums((Belief Arm, double Known) pair, double? tolerance) =>
        Solve([pair.Arm, Belief.FromKnown(pair.Known)], tolerance);

    private static PolicyValue[] FinerLadder(Belief[] arms)
    {
        var stages = new Stages(Policies);
        var ladder = Ladder.Of(arms, stages);
        var estimates = Refinement.At(ladder, Refinement.DefaultSpacing(ladder) / Finer, RunControl.Default);
        return [.. Policies.Select(policy => stages.Answer(Method.BetaLadder, arms, policy, estimates))];
    }

    private static PolicyValue[] ExtrapolatedLattices(Belief[] arms) =>
        Valuation.Of(
            Array.ConvertAll(Policies, policy => new Plan(arms, policy, new(), Purpose.Value, Method.Extrapolation)),
            RunControl.Default);

    private static void Table<T>(Bench bench, string name, T[] cases, Func<T, double> printRow)
    {
        if (bench.Arguments is [var only] && only != name)
            return;
        Console.WriteLine($"\n| arms | V of r2 | {string.Join(" | ", Policies.Select(policy => policy.Name))} | mix |");
        Console.WriteLine("|---|---|---|---|---|---|---|");
        double worst = cases.Max(printRow);
        bench.Report(
            $"{name}: largest real error over its estimate", Invariant($"{worst:0.00}"), "at most 1", worst <= 1);
    }

    /// <summary>
    /// Prints each policy's real and estimated error in parts per million, and returns their largest ratio.
    /// </summary>
    private static double Compare(Belief[] arms, PolicyValue[] reference)
    {
        var pairs = Solve(arms).Zip(reference).ToArray();
        var errors = Array.ConvertAll(pairs, pair =>
            (Real: Math.Abs(pair.First.Value / pair.Second.Value - 1),
                Estimate: pair.First.ValueError / pair.First.Value));
        double mix = pairs.Where(pair => pair.Second.Allocation.Length > 0)
            .Max(pair => Math.Abs(pair.First.Allocation[0] - pair.Second.Allocation[0]));
        string cells =
            string.Join(" | ", errors.Select(error => Invariant($"{1e6 * error.Real:0} / {1e6 * error.Estimate:0}")));
        string noise = arms[0].NoiseVariance > 1 ? Invariant($", first noise variance {arms[0].NoiseVariance}") : "";
        Console.WriteLine(
            Invariant($"| `{arms[0]} {arms[1]}`{noise} | {pairs[0].First.Value:G5} | {cells} | {mix:0.000} |"));
        return errors.Max(error => error.Real / error.Estimate);
    }

    /// <summary>The policy that was prepared at a prior, against a fresh solve at each of some later beliefs.</summary>
    private static void Later(Belief prior)
    {
        var random = new Random(1);
        var values = Ladder.Values([prior, prior], new Stages([Policy.R2]), null, RunControl.Default);
        var (mixErrors, valueErrors, mix) = (new List<double>(), new List<double>(), new double[2]);
        for (int sample = 0; sample < LaterSamples; sample++)
        {
            var arms = LaterBeliefs.Draw(prior, prior, random);
            var fresh = Solver.Solve(arms, [Policy.R2]).Policies[0];
            values.Allocate(arms, mix);
            mixErrors.Add(Math.Abs(mix[0] - fresh.Allocation[0]));
            valueErrors.Add(Math.Abs(values.At(arms[0], arms[1]).Value / fresh.Value!.Value - 1));
        }

        int close = mixErrors.Count(error => error <= 0.01);
        Bench.Report(
            $"r2 prepared at 2x{prior}, {LaterSamples} later beliefs",
            Invariant($"{close} mixes within 0.01, the worst off by {mixErrors.Max():0.000}; ")
            + Invariant($"values off by {valueErrors.Average():P2} on average and {valueErrors.Max():P2} at worst"));
    }
}
