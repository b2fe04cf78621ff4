using static System.FormattableString;

namespace R2Bandit.Benchmarks;

/// <summary>The baselines, expressions, sweeps and conclusions, each beside what it should keep up with.</summary>
internal sealed class PolicyLabBenchmark : IBenchmark
{
    private const int Rounds = 1000;

    private static readonly string[] Baselines =
        ["even", "epsilon:0.1", "top-two:0.5", "bayes-ucb", "kl-ucb", "kg", "ids:mutual"];

    private static readonly Belief[] TenUniform = [.. Enumerable.Repeat(Belief.FromBeta(1, 1), 10)];

    public string Name => "lab";

    public void Run(Bench bench)
    {
        double thompson = Rate("ts", 8000), ids = Rate("ids", 800);
        CheckRate("index:mean+sd", Rate("index:mean+sd", 8000) / thompson, "ts");
        foreach (string policy in Baselines)
            CheckRate(policy, Rate(policy, 800) / ids, "ids");

        foreach (string policy in (string[])[.. Baselines, "ids:var", "index:mean+sd"])
        {
            double seconds = Bench.Tool($"regret 2xbeta:1,1 --horizon 100 --policy {policy}").Seconds;
            bench.Check($"exact curve of {policy}", Invariant($"{seconds:0.00} s"), "under 2 s", seconds < 2);
        }

        const string Sweep = "regret 2xbeta:1,1 --horizon 100 --policy epsilon:e --vary e=";
        double points = Bench.Tool($"{Sweep}0.01..0.2:0.01").Seconds / Bench.Tool($"{Sweep}0.1").Seconds;
        bench.Check("a sweep of 20 points", Invariant($"{points:0.0} times one"), "at most 20", points <= 20);

        foreach (var (arms, rounds, trials) in new[] { (10, Rounds, 8000), (2, 20, 400_000), (100, Rounds, 800) })
        {
            var options = new SimulationOptions(rounds) { Trials = trials };
            Belief[] prior = [.. Enumerable.Repeat(TenUniform[0], arms)];
            double Seconds(double? level) =>
                Bench.Seconds(() => Simulator.Run(prior, [Policy.ThompsonSampling], options with { Declare = level }));
            Bench.Report(
                Invariant($"conclusions of ts on {arms} arms after {rounds} rounds"),
                Invariant($"{Seconds(0.95) / Seconds(null):0.00} times the run without them"));
        }

        void CheckRate(string policy, double ratio, string baseline) => bench.Check(
            $"{policy} on 10 Bernoulli arms", Invariant($"{ratio:0.00} times the rate of {baseline}"), "at least 0.5",
            ratio >= 0.5);
    }

    private static double Rate(string policy, int trials) => trials / Bench.Seconds(
        () => Simulator.Run(TenUniform, [Policy.Parse(policy)], new SimulationOptions(Rounds) { Trials = trials }));
}
