namespace R2Bandit.Benchmarks;

/// <summary>The whole reproduction of the paper, beside the baseline sweep.</summary>
internal sealed class ReproduceBenchmark : IBenchmark
{
    public string Name => "reproduce";

    public void Run(Bench bench)
    {
        var cost = Bench.Tool($"reproduce --out {Bench.Built("paper")}", runs: 1);
        bench.CompareInSweeps("reproduce --out DIR", cost);
    }
}
