namespace R2Bandit.Benchmarks;

/// <summary>Small commands with their precompiled code, and with the same files left to the JIT.</summary>
internal sealed class StartUpBenchmark : IBenchmark
{
    private const string Excluded = "DOTNET_ReadyToRun_ExcludeList";

    public string Name => "start-up";

    public void Run(Bench bench)
    {
        string ours =
            string.Join(';', Directory.GetFiles(Bench.Built("tool"), "*.dll").Select(Path.GetFileNameWithoutExtension));
        string[] commands =
        [
            "--help",
            "solve beta:1,1 beta:1,1 --truncation 80",
            "solve 10xbeta:1,1 --json",
            "regret beta:1,1 beta:1,1 --horizon 20",
            "explain",
        ];
        foreach (string command in commands)
        {
            double precompiled = Bench.Tool(command, runs: 9).Seconds;
            Environment.SetEnvironmentVariable(Excluded, ours);
            double jitted = Bench.Tool(command, runs: 9).Seconds;
            Environment.SetEnvironmentVariable(Excluded, null);
            Bench.Report(
                command, $"{precompiled:0.000} s, against {jitted:0.000} s: {jitted / precompiled:0.0} times as fast");
        }
    }
}
