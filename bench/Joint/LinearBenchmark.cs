using System.Globalization;
using System.Text.RegularExpressions;
using static System.FormattableString;

namespace R2Bandit.Benchmarks;

/// <summary>Simulated rounds a second on a linear bandit, and the regret, beside baseline/linear.cpp.</summary>
internal sealed partial class LinearBenchmark : IBenchmark
{
    private const int Rounds = 250, PriorVariance = 10, BaselineDraws = 1000;

    private static readonly string Features = Bench.Built("../../bench/baseline/linear.csv");

    public string Name => "linear";

    public void Run(Bench bench)
    {
        double[][] features =
            [.. File.ReadLines(Features).Skip(1).Select(line => line.Split(',').Skip(1).Select(Number).ToArray())];
        var prior = JointPrior.FromFeatures(features, Belief.FromGaussian(0, PriorVariance));
        Compare(bench, prior, Policy.ThompsonSampling, draws: 0, trials: 20_000);
        Compare(bench, prior, Policy.Ids, BaselineDraws, trials: 400);
    }

    private static void Compare(Bench bench, JointPrior prior, Policy policy, int draws, int trials)
    {
        string[] arguments = [Features, .. Invariant($"{Math.Sqrt(PriorVariance)} {Rounds} {trials} {draws}").Split()];
        double[] plain =
        [
            .. Figures().Matches(ProcessCost.Measure(Bench.Built("linear"), arguments).Output)
                .Select(match => Number(match.Value)),
        ];
        var options = new SimulationOptions(Rounds) { Trials = 5 * trials };
        SimulatedPolicy? ours = null;
        double rate = (double)Rounds * options.Trials
            / Bench.Seconds(() => ours = Simulator.Run(prior, [policy], options).Policies[0], runs: 1);
        bench.Compare(
            $"`{policy}`, 30 arms with 5 features", Bench.Rounded(rate / 1e6), rate / plain[2], isSpeed: true);

        var (regret, error) = (ours!.CumulativeRegret[^1], ours.StandardError[^1]);
        bench.Check(
            $"regret of {policy}",
            Invariant($"{regret:0.00} ± {error:0.00}, and the baseline's is {plain[0]:0.00} ± {plain[1]:0.00}"),
            "at most the baseline's, within three standard errors",
            regret <= plain[0] + 3 * double.Hypot(error, plain[1]));
    }

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    [GeneratedRegex(@"[\d.]*\d")]
    private static partial Regex Figures();
}
