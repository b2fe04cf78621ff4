using System.Text.Json;
using R2Bandit.TwoArms;

namespace R2Bandit.Benchmarks;

/// <summary>The two-armed lattice as a whole process against sweep.cpp, and against its own inner loop.</summary>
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

        ReportShareOfLimit(headline.Seconds);
    }

    private static ProcessCost Solve(string arms, int truncation, string policy, int runs) =>
        Bench.Tool($"solve {arms} --truncation {truncation} --policy {policy} --json", runs);

    private static void ReportShareOfLimit(double processSeconds)
    {
        var arm = LatticeArm.Of(Belief.FromBeta(1, 1), 400);
        var problem = new LatticeProblem(arm, arm, Layers: 1, Power: 2, TabulatedRounds: 0);
        double states = 0;
        double seconds =
            Bench.Seconds(() => states = Wavefront.Sweep(problem, PolicyKind.R2, null, new()).VisitedStates);
        double limit = InCacheRate() * Environment.ProcessorCount;
        double all = Math.Pow((arm.Depth + 1.0) * (arm.Depth + 2) / 2, 2);
        Bench.Report("states visited at 400", $"{states:0.00e0} of {all:0.00e0}");
        Bench.Report("the inner loop in cache, times the cores", $"{limit:0.0e0} states a second");
        Bench.Report("the sweep's share of that limit", $"{states / seconds / limit:P0}");
        Bench.Report("the whole process's share", $"{states / processSeconds / limit:P0}");
    }

    private static unsafe double InCacheRate()
    {
        const int Rows = 8, Length = 200, Repeats = 200_000;
        int stride = LatticeProblem.StrideFor(Length);
        using var arena = new Arena(stride);
        var work = new PlaneWork
        {
            Won = arena.Allocate(Rows * stride),
            Lost = arena.Allocate(Rows * stride),
            TopValues = arena.Allocate(stride),
            TopRegrets = arena.Allocate(stride),
            Regrets = arena.Allocate(stride),
            Rows = Rows,
            Stride = stride,
            TopLength = Length + 1,
            Mean1 = 0.5,
            Count1 = Length,
            Alpha2 = 1,
            TopCount2 = Length + 2,
        };
        new Span<double>(work.TopRegrets, stride).Fill(0.01);
        var kernels = Kernels.For(PolicyKind.R2, 2, Lanes.Widest);
        return (double)Rows * Length * Repeats / Bench.Seconds(() =>
        {
            for (int repeat = 0; repeat < Repeats; repeat++)
                kernels.Plane(work, layer: 0, Keep.Values);
        });
    }
}
