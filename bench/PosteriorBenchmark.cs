using R2Bandit.Policies;
using static System.FormattableString;

namespace R2Bandit.Benchmarks;

/// <summary>The cost of a posterior summary and of a Gittins index, as their sizes grow.</summary>
internal sealed class PosteriorBenchmark : IBenchmark
{
    public string Name => "posterior";

    public void Run(Bench bench)
    {
        foreach (int count in (int[])[2, 20, 200, 1000])
        {
            // Counts from 20 to 1e12 around one rate, so that every arm is in the running.
            Belief[] arms =
            [
                .. Enumerable.Range(0, count)
                    .Select(arm => 20 * Math.Pow(5e10, arm / (count - 1.0)))
                    .Select(trials => Belief.FromBeta(0.3 * trials, 0.7 * trials)),
            ];
            Report(Invariant($"summary of {count} Beta arms of all widths"), () => Posterior.Summarize(arms));
        }

        foreach (var arm in (Belief[])[Belief.FromBeta(1, 1), Belief.FromGaussian(0, 1)])
        {
            foreach (double discount in (double[])[0.9, 0.99, 0.999])
            {
                string what = Invariant($"first gittins:{discount} index of {arm}");
                Report(what, () => new GittinsPolicy(discount).Index(arm));
            }
        }
    }

    private static void Report(string what, Action work) =>
        Bench.Report(what, Invariant($"{1000 * Bench.Seconds(work):0.00} ms"));
}
