namespace R2Bandit.Benchmarks;

/// <summary>The known-horizon optimum, the lattice of three arms and exact curves, as whole processes.</summary>
internal sealed class ExactBenchmark : IBenchmark
{
    private const string Optimum = "solve 2xbeta:1,1 --policy optimal --horizon 1000";
    private const string ThreeArms = "solve 3xbeta:1,1 --policy r2 --truncation 32";

    private static readonly string[] Others =
    [
        "solve beta:1,1 beta:2,3 --policy optimal --horizon 1000",
        "solve 3xbeta:1,1 --policy optimal --horizon 60",
        "solve 2xbeta:1,1 --policy nu:nu_ts --truncation 80",
        "regret 2xbeta:1,1 --policy ts --horizon 250",
        "regret 2xbeta:1,1 --policy r2 --horizon 250",
    ];

    public string Name => "exact";

    public void Run(Bench bench)
    {
        var optimum = Bench.Tool(Optimum);
        bool isMet = optimum.Seconds < bench.Sweep.Seconds / 2 && optimum.PeakMebibytes < 2048;
        bench.Report(Optimum, Beside(optimum, bench), "under 0.5 and 2048 MiB", isMet);

        var threeArms = Bench.Tool(ThreeArms, runs: 1);
        bench.Report(ThreeArms, Beside(threeArms, bench), "under 60 s", threeArms.Seconds < 60);
        foreach (string command in Others)
            Bench.Report(command, Beside(Bench.Tool(command, runs: 1), bench));
    }

    private static string Beside(ProcessCost cost, Bench bench) =>
        $"{cost}, {cost.Seconds / bench.Sweep.Seconds:0.00} of the baseline's time";
}
