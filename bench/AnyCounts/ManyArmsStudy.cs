using R2Bandit.Methods.Pairwise;
using static System.FormattableString;

namespace R2Bandit.Benchmarks;

/// <summary>The pairwise policies, evaluated exactly on truncated lattices beside the exact ones.</summary>
internal sealed class ManyArmsStudy : IBenchmark
{
    private static readonly (string Arms, int Truncation)[] Cases =
    [
        ("beta:1,1 beta:1,1 beta:1,1", 18),
        ("beta:5,1 beta:1,1 beta:1,3", 20),
        ("beta:6,6 beta:1,1 beta:3,4", 22),
        ("beta:0.5,0.5 beta:0.5,0.5 beta:2,1", 18),
        ("beta:1,19 beta:1,19 beta:1,19", 36),
        ("beta:2,48 beta:1,49 beta:0.5,45", 64),
        ("beta:1,1 beta:2,2 known:0.55", 40),
        ("beta:1,1 beta:1,1 beta:1,1 beta:1,1", 9),
        ("beta:3,1 beta:2,2 beta:1,1 beta:1,3", 10),
    ];

    public string Name => "many-arms";

    public bool IsStudy => true;

    public void Run(Bench bench)
    {
        var improved = Policy.ThompsonSampling.Improved();
        Console.WriteLine("| arms | M | V of R2 | pairwise R2 | two arms | IDS | V of TS+1 | pairwise TS+1 |");
        foreach (var (text, truncation) in Cases)
        {
            Belief[] arms = [.. text.Split(' ').Select(Belief.Parse)];
            double[] optimal = ExactAndPairwise(arms, Policy.R2, truncation);
            double[] stepped = ExactAndPairwise(arms, improved, truncation);

            // On two arms the method is exact, so what it loses there comes from not knowing of the truncation.
            double[] pair = ExactAndPairwise(arms[..2], Policy.R2, truncation);
            double ids = Values(arms, [Policy.Ids], truncation)[0];
            Console.WriteLine(
                Invariant($"| `{text}` | {truncation} | {optimal[0]:G4} | {Excess(optimal)} | {Excess(pair)} | ")
                + Invariant($"{Excess([optimal[0], ids])} | {stepped[0]:G4} | {Excess(stepped)} |"));
        }
    }

    private static string Excess(double[] values) => Invariant($"{values[1] / values[0] - 1:+0.00%;-0.00%}");

    private static double[] ExactAndPairwise(Belief[] arms, Policy exact, int truncation) => Values(
        arms, [exact, Policy.Custom("pairwise", new PairwisePolicy(arms, exact, new(), new()))], truncation);

    private static double[] Values(Belief[] arms, Policy[] policies, int truncation) =>
        [.. Solver.Solve(arms, policies, new() { Truncation = truncation }).Policies.Select(one => one.Value!.Value)];
}
