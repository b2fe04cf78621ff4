using System.Text.Json;

namespace R2Bandit.Benchmarks;

/// <summary>The two-armed lattice as a whole process against sweep.cpp.</summary>
internal sealed class LatticeBenchmark : IBenchmark
{
    private const string Uniform = "2xbeta:1,1", Unequal = "beta:1,1 beta:2,1";

    public string Name => "lattice";

    public void Run(Bench bench)
    {
        Bench.Report("sweep.cpp at 400", bench.Sweep.ToString());
        var headline = BesideSweep(bench, Uniform, "r2", runs: 5);

        double baseline = double.Parse(bench.Sweep.Output.Split(' ')[1], provider: null);
        using var answer = JsonDocument.Parse(headline.Output);
        double error =
            Math.Abs(answer.RootElement.GetProperty("policies")[0].GetProperty("value").GetDouble() - baseline);
        bench.Check("its difference from sweep.cpp's value", $"{error:0.0e0}", "at most 1e-10", error <= 1e-10);

        foreach (var (arms, policy) in new[] { (Uniform, "ts"), (Uniform, "ids"), (Uniform, "ts+1"), (Unequal, "r2") })
            BesideSweep(bench, arms, policy, runs: 3);

        const string Smaller = $"solve {Uniform} --policy r2 --truncation 200";
        double squared = Bench.Tool(Smaller, runs: 5).Seconds;
        Bench.Report(Smaller, $"{squared:0.00} s");
        foreach (double power in (double[])[3, 2.5, 2.7, 1.5])
        {
            var cost = Bench.Tool($"{Smaller} --power {power}", runs: 5);
            bench.Compare($"`--power {power}`", cost, cost.Seconds / squared, isSpeed: false);
        }

        foreach (string arms in new[] { Uniform, Unequal })
            bench.CompareInSweeps($"solve {arms} --policy r2 --truncation 1000", runs: 1);
    }

    private static ProcessCost BesideSweep(Bench bench, string arms, string policy, int runs)
    {
        var cost = Bench.Tool($"solve {arms} --policy {policy} --truncation 400 --json", runs);
        bench.Compare($"`{arms} --policy {policy}`", cost, bench.Sweep.Seconds / cost.Seconds, isSpeed: true);
        return cost;
    }
}
