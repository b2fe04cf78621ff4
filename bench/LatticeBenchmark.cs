using System.Text.Json;

namespace R2Bandit.Benchmarks;

/// <summary>The two-armed lattice as a whole process against sweep.cpp.</summary>
internal sealed class LatticeBenchmark : IBenchmark
{
    private const string Uniform = "beta:1,1 beta:1,1", Unequal = "beta:1,1 beta:2,1";

    public string Name => "lattice";

    public void Run(Bench bench)
    {
        Bench.Report("sweep.cpp at 400", bench.Sweep.ToString());
        var headline = Solve(Uniform, 400, "r2", runs: 9);
        double ratio = bench.Sweep.Seconds / headline.Seconds;
        bench.Report("r2 at 400", $"{headline}, {ratio:0.0} times as fast", "25 times", ratio >= 25);

        double baseline = double.Parse(bench.Sweep.Output.Split(' ')[1], provider: null);
        using var answer = JsonDocument.Parse(headline.Output);
        double error =
            Math.Abs(answer.RootElement.GetProperty("policies")[0].GetProperty("value").GetDouble() - baseline);
        bench.Report("its difference from sweep.cpp's value", $"{error:0.0e0}", "1e-10", error <= 1e-10);

        foreach (var (arms, policy) in new[] { (Unequal, "r2"), (Uniform, "ts"), (Uniform, "ids"), (Uniform, "ts+1") })
        {
            var cost = Solve(arms, 400, policy, runs: 3);
            Bench.Report($"{policy} at 400, {arms}", $"{cost}, {bench.Sweep.Seconds / cost.Seconds:0.0} times as fast");
        }

        foreach (string arms in new[] { Uniform, Unequal })
        {
            var cost = Solve(arms, 1000, "r2", runs: 1);
            bench.Report($"r2 at 1000, {arms}", cost.ToString(), "2 GiB", cost.PeakMebibytes < 2048);
        }
    }

    private static ProcessCost Solve(string arms, int truncation, string policy, int runs) =>
        Bench.Tool($"solve {arms} --truncation {truncation} --policy {policy} --json", runs);
}
