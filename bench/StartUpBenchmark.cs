namespace R2Bandit.Benchmarks;

/// <summary>Small commands with their precompiled code, and from a plain build that leaves it all to the JIT.</summary>
internal sealed class StartUpBenchmark : IBenchmark
{
    public string Name => "start-up";

    public void Run(Bench bench)
    {
        string[] commands =
        [
            "--help",
            "solve beta:1,1 beta:1,1 --truncation 80",
            "solve 100xbeta:1,1 --json",
            "regret beta:1,1 beta:1,1 --horizon 20",
            "explain",
        ];
        foreach (string command in commands)
        {
            double precompiled = Bench.Tool(command, runs: 9).Seconds;
            double jitted = Bench.Tool(command, runs: 9, build: "plain").Seconds;
            Bench.Report(
                command, $"{precompiled:0.000} s, against {jitted:0.000} s: {jitted / precompiled:0.0} times as fast");
        }
    }
}
