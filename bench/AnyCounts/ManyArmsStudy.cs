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
        Console.WriteLine("| arms | M | V of R2 | pairwise R2 | IDS | V of TS+1 | pairwise TS+1 |");
        foreach (var (text, truncation) in Cases)
        {
            Belief[] arms = [.. text.Split(' ').Select(Belief.Parse)];
            Policy Pairwise(Policy exact) =>
                Policy.Custom("pairwise", new PairwisePolicy(arms, exact, new(), RunControl.Default));
            Policy[] policies = [Policy.R2, Pairwise(Policy.R2), Policy.Ids, improved, Pairwise(improved)];
            double[] values =
            [
                .. Solver.Solve(arms, policies, new() { Truncation = truncation }).Policies
                    .Select(result => result.Value!.Value),
            ];
            string Over(int one, int other) => Invariant($"{values[one] / values[other] - 1:+0.00%;-0.00%}");
            Console.WriteLine(
                Invariant($"| `{text}` | {truncation} | {values[0]:G4} | {Over(1, 0)} | {Over(2, 0)} | ")
                + Invariant($"{values[3]:G4} | {Over(4, 3)} |"));
        }
    }
}
