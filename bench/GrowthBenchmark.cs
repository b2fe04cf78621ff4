namespace R2Bandit.Benchmarks;

/// <summary>How time and memory grow at ten times the size. The smaller run is the baseline.</summary>
internal sealed class GrowthBenchmark : IBenchmark
{
    private static readonly (string Command, int Size)[] Cases =
    [
        ("solve beta:1,1 beta:1,1 --policy r2 --truncation {0}", 100),
        ("solve 2xbeta:{0},{0}", 1000),
        ("solve {0}xbeta:2,3 --policy ids", 100),
        ("regret 2xbeta:1,1 --policy ts --horizon {0}", 25),
        ("simulate 10xbeta:1,1 --policy ts --horizon 1000 --trials {0}", 10_000),
    ];

    public string Name => "growth";

    public void Run(Bench bench)
    {
        foreach (var (command, size) in Cases)
        {
            var small = Bench.Tool(string.Format(null, command, size));
            var large = Bench.Tool(string.Format(null, command, 10 * size), runs: 1);
            Bench.Report(string.Format(null, command, size), $"{small}; at ten times, {large}");
        }
    }
}
