namespace R2Bandit.Benchmarks;

/// <summary>The known-horizon optimum, the general lattice and exact curves, as whole processes.</summary>
internal sealed class ExactBenchmark : IBenchmark
{
    private static readonly string[] Commands =
    [
        "solve 2xbeta:1,1 --policy optimal --horizon 1000",
        "solve beta:1,1 beta:2,3 --policy optimal --horizon 1000",
        "solve 3xbeta:1,1 --policy optimal --horizon 60",
        "solve 3xbeta:1,1 --policy r2 --truncation 32",
        "solve 2xbeta:1,1 --policy nu:nu_ts --truncation 80",
        "regret 2xbeta:1,1 --policy ts --horizon 250",
        "regret 2xbeta:1,1 --policy r2 --horizon 250",
        "regret 12/40 30000/100000 --horizon 20",
    ];

    public string Name => "exact";

    public void Run(Bench bench)
    {
        foreach (string command in Commands)
            bench.CompareInSweeps(command);
    }
}
