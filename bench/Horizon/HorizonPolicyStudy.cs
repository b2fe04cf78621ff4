using static System.FormattableString;

namespace R2Bandit.Benchmarks;

/// <summary>
/// The regret and risk of near-optimal: beside the optimum on exact curves, and beside IDS on the same trials. The
/// optional argument is a part of the names of the rows to run.
/// </summary>
internal sealed class HorizonPolicyStudy : IBenchmark
{
    private static readonly Row[] ExactRows =
    [
        new("2xbeta:1,1", 20, 0.02), new("2xbeta:1,1", 100, 0.02), new("2xbeta:1,1", 300, 0.02),
        new("2xbeta:0.5,0.5", 100, 0.02), new("2xbeta:20,20", 150, 0.02), new("2xbeta:1,30", 150, 0.02),
        new("2xbeta:9,1", 150, 0.02), new("beta:30,20 beta:1,1", 150, 0.02), new("3xbeta:1,1", 60, 0.03),
    ];

    // Rows with no limit of their own must not be clearly worse than IDS.
    private static readonly Row[] SimulatedRows =
    [
        new("10xbeta:1,1", 1000, -0.08), new("10xnormal:0,sd=1", 1000, -0.17), new("30xbeta:1,1", 600, -0.09),
        new("10xbeta:1,1", 20) { Trials = 20_000 }, new("10xnormal:0,sd=1", 10) { Trials = 20_000 },
        new("100xbeta:1,1", 100) { Trials = 1000 }, new("10xbeta:0.3,0.3", 300), new("10xbeta:20,20", 300),
        new("5xbeta:1,99", 3000), new("5xbeta:30,1", 1000), new("10xnormal:0,sd=0.1", 500),
        new("2xnormal:0,sd=1", 1000) { Trials = 20_000 }, new("4xbeta:2,5 known:0.4", 500),
        new("2xbeta:2,98", 10_000) { Batch = 5000, Trials = 10_000 },
        new("5xbeta:2,98", 10_000) { Batch = 5000 }, new("5xbeta:2,98", 20_000) { Batch = 1000 },
        new("10xnormal:0,sd=1", 300) { Batch = 100 }, new("10xbeta:1,1", 500) { Batch = 10, Trials = 2000 },
    ];

    public string Name => "horizon";

    public bool IsStudy => true;

    public void Run(Bench bench)
    {
        bool IsChosen(Row row) => $"{row}".Contains(bench.Arguments.FirstOrDefault() ?? "", StringComparison.Ordinal);
        foreach (var row in ExactRows.Where(IsChosen))
            AgainstOptimum(bench, row);
        foreach (var row in SimulatedRows.Where(IsChosen))
            AgainstIds(bench, row);
    }

    private static void AgainstOptimum(Bench bench, Row row)
    {
        double own =
            ExactRegret.Compute(row.Arms, [Policy.NearOptimal], new(row.Horizon)).Policies[0].CumulativeRegret[^1];
        double least =
            Solver.Solve(row.Arms, [Policy.Optimal], new() { Horizon = row.Horizon }).Policies[0].HorizonRegret!.Value;
        bench.Check(
            $"{row}", Invariant($"optimal {least:G4}, near-optimal {own:G4}, change {own / least - 1:+0.00%;-0.00%}"),
            Invariant($"at most {row.LargestChange:+0%}"), own / least - 1 <= row.LargestChange);
    }

    private static void AgainstIds(Bench bench, Row row)
    {
        var options = new SimulationOptions(row.Horizon) { Trials = row.Trials, Batch = row.Batch };
        var found = Simulator.Run(row.Arms, [Policy.Ids, Policy.NearOptimal], options).Policies;
        double regret = found[0].CumulativeRegret[^1];
        var (change, error) = (found[1].Difference[^1] / regret, found[1].DifferenceError[^1] / regret);
        double most = row.LargestChange ?? 2 * error;
        bench.Check(
            $"{row}",
            Invariant($"{string.Join("; ", found.Select(Describe))}; ")
            + Invariant($"change {change:+0.0%;-0.0%;0.0%} ± {error:0.0%}"),
            Invariant($"at most {most:+0%;-0%}"), change <= most);
    }

    private static string Describe(SimulatedPolicy found) =>
        Invariant($"{found.Policy} {found.CumulativeRegret[^1]:G3} ")
        + Invariant($"(p99 {found.RegretQuantiles.P99:G3}, wrong arm {found.WrongArmRate:0.0%})");

    /// <summary>The arms are written as on the command line. The change is relative to the rival's regret.</summary>
    private sealed record Row(string Priors, int Horizon, double? LargestChange = null)
    {
        public int Batch { get; init; } = 1;

        public int Trials { get; init; } = 4000;

        public Belief[] Arms =>
        [
            .. Priors.Split(' ').Select(word => word.Split('x')).SelectMany(parts =>
                Enumerable.Repeat(Belief.Parse(parts[^1]), parts.Length > 1 ? int.Parse(parts[0], provider: null) : 1)),
        ];

        public override string ToString() =>
            Invariant($"{Priors}, {Horizon} rounds") + (Batch > 1 ? Invariant($" in batches of {Batch}") : "");
    }
}
