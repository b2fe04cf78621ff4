namespace R2Bandit.Benchmarks;

/// <summary>The known-horizon optimum at its limit, which takes minutes and gigabytes.</summary>
internal sealed class LongestHorizonBenchmark : IBenchmark
{
    public string Name => "longest-horizon";

    public bool IsStudy => true;

    public void Run(Bench bench)
    {
        const string Command = "solve 2xbeta:1,1 --policy optimal --horizon 4000";
        var cost = Bench.Tool(Command, runs: 1);
        Console.WriteLine(cost.Output);
        bench.CompareInSweeps(Command, cost);
    }
}
