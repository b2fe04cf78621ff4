using static System.FormattableString;

namespace R2Bandit.Benchmarks;

/// <summary>
/// Untruncated solves as whole processes beside the baseline sweep, and the look-ups of a solved policy.
/// </summary>
internal sealed class AnyCountsBenchmark : IBenchmark
{
    private const int LookUps = 200_000;
    private const double MostMebibytes = 500e6 / (1 << 20);

    private static readonly string[] Problems =
    [
        "2xnormal:0,sd=1", "normal:0,sd=1 normal:0,sd=1e-6", "normal:0,sd=1 known:0", "beta:1,1 known:0.5",
        "3/9000 known:0.0007", "2xbeta:1,1", "12/40 30000/100000", "3/9000 7/11000", "2xbeta:1e12,1e12",
        "beta:1,1 beta:1,1e12", "2xbeta:0.001,0.001",
    ];

    public string Name => "any-counts";

    public void Run(Bench bench)
    {
        foreach (string arms in Problems)
        {
            var cost = Bench.Tool($"solve {arms} --json");
            double share = cost.Seconds / bench.Sweep.Seconds;
            bench.Report(
                $"solve {arms}", Invariant($"{cost}, {share:0.000} of the sweep"), "under 0.1 and 500 MB",
                share < 0.1 && cost.PeakMebibytes < MostMebibytes);
        }

        MeasureLookUps(bench, Belief.FromBeta(1, 1), Belief.FromBeta(1, 1));
        MeasureLookUps(bench, Belief.FromGaussian(0, 1), Belief.FromGaussian(0, 1));
        MeasureLookUps(bench, Belief.FromBeta(1, 1), Belief.FromKnown(0.4));
    }

    /// <summary>The baseline is IDS at the same beliefs, which needs the same regrets and no table.</summary>
    private static void MeasureLookUps(Bench bench, Belief first, Belief second)
    {
        var random = new Random(1);
        Belief[] beliefs = [.. Enumerable.Range(0, LookUps).SelectMany(_ => LaterBeliefs.Draw(first, second, random))];
        double ids = Nanoseconds(Solver.Prepare([first, second], Policy.Ids), beliefs[..(LookUps / 10)]);
        foreach (var policy in (Policy[])[Policy.R2, Policy.ThompsonSampling.Improved()])
        {
            double time = Nanoseconds(Solver.Prepare([first, second], policy), beliefs);
            bench.Report(
                $"{policy} look-up after {first} {second}", Invariant($"{time:0} ns, {time / ids:0.00} of IDS's time"),
                "about a microsecond", time < 1500);
        }
    }

    private static double Nanoseconds(SolvedPolicy policy, Belief[] pairs) =>
        2e9 / pairs.Length * Bench.Seconds(() =>
        {
            Span<double> mix = stackalloc double[2];
            for (int at = 0; at < pairs.Length; at += 2)
                policy.Allocate(pairs.AsSpan(at, 2), mix);
        });
}
