namespace R2Bandit.Benchmarks;

/// <summary>
/// Untruncated solves as whole processes beside the baseline sweep, and the look-ups of a solved policy.
/// </summary>
internal sealed class AnyCountsBenchmark : IBenchmark
{
    private const int LookUps = 200_000;

    private static readonly string[] Problems =
    [
        "normal:0,sd=1 known:0", "3/9000 known:0.0007", "2xnormal:0,sd=1", "12/40 30000/100000", "2xbeta:1e12,1e12",
        "2xbeta:1,1", "3/9000 7/11000", "2xbeta:0.001,0.001", "2xbeta:1,1 --power 3",
        "120/1000 130/1000 140/1000 --policy r2", "10xbeta:1,1 --policy ids", "10xbeta:1,1 --policy r2",
        "2xbeta:1,1 --policy near-optimal --horizon 1e6", "2xnormal:0,sd=1 --policy near-optimal --horizon 1e9",
    ];

    public string Name => "any-counts";

    public void Run(Bench bench)
    {
        foreach (string problem in Problems)
            bench.CompareInSweeps($"solve {problem}");

        MeasureLookUps(bench, "Two Beta arms", Belief.FromBeta(1, 1), Belief.FromBeta(1, 1));
        MeasureLookUps(bench, "Two Gaussian arms", Belief.FromGaussian(0, 1), Belief.FromGaussian(0, 1));
        MeasureLookUps(bench, "A Beta arm and a known one", Belief.FromBeta(1, 1), Belief.FromKnown(0.4));
    }

    /// <summary>The baseline is IDS at the same beliefs, which needs the same regrets and no table.</summary>
    private static void MeasureLookUps(Bench bench, string label, Belief first, Belief second)
    {
        var random = new Random(1);
        Belief[] beliefs = [.. Enumerable.Range(0, LookUps).SelectMany(_ => LaterBeliefs.Draw(first, second, random))];
        double ids = Nanoseconds(Solver.Prepare([first, second], Policy.Ids), beliefs[..(LookUps / 10)]);
        double time = Nanoseconds(Solver.Prepare([first, second], Policy.R2), beliefs);
        bench.Compare(label, $"{Bench.Rounded(time / 1000)} µs", time / ids, isSpeed: false);
    }

    private static double Nanoseconds(SolvedPolicy policy, Belief[] pairs) =>
        2e9 / pairs.Length * Bench.Seconds(() =>
        {
            Span<double> mix = stackalloc double[2];
            for (int at = 0; at < pairs.Length; at += 2)
                policy.Allocate(pairs.AsSpan(at, 2), mix);
        });
}
