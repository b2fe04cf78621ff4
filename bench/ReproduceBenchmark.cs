namespace R2Bandit.Benchmarks;

/// <summary>The whole reproduction of the paper, beside the baseline sweep.</summary>
internal sealed class ReproduceBenchmark : IBenchmark
{
    public string Name => "reproduce";

    public void Run(Bench bench)
    {
        var cost = Bench.Tool($"reproduce --out {Bench.Built("paper")}", runs: 1);
        double ratio = cost.Seconds / bench.Sweep.Seconds;
        bench.Report("reproduce", $"{cost}, {ratio:0.0} of the baseline's time", "about a minute", cost.Seconds < 75);
    }
}
