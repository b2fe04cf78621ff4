using System.Collections.Concurrent;

namespace R2Bandit.Cli.Reproduction.Paper;

/// <summary>The two measures of uncertainty about the better of two arms that figures 3 and 4 compare.</summary>
internal sealed class UncertaintyMeasures
{
    // Cached, since quantiles take most of the time and runs keep meeting the same beliefs.
    private readonly ConcurrentDictionary<Belief, (double Low, double High)> intervals = new();

    /// <summary>Cov(θ1 − θ2, sign(θ1 − θ2)), which is twice the regret of Thompson Sampling's next round.</summary>
    public static double Covariance(Belief[] arms)
    {
        var posterior = Posterior.Summarize(arms);
        return 2 * posterior.ProbabilityBest.Zip(posterior.Regret, (share, regret) => share * regret).Sum();
    }

    /// <summary>The central 80% credible interval.</summary>
    public (double Low, double High) Interval(Belief arm) =>
        intervals.GetOrAdd(arm, static arm => (Posterior.Quantile(arm, 0.1), Posterior.Quantile(arm, 0.9)));

    /// <summary>The length that the two arms' intervals have in common.</summary>
    public double Overlap(Belief[] arms)
    {
        var (one, other) = (Interval(arms[0]), Interval(arms[1]));
        return Math.Max(0, Math.Min(one.High, other.High) - Math.Max(one.Low, other.Low));
    }

    /// <summary>Pearson's correlation of the two measures over the rounds of a run.</summary>
    public double Correlation(SingleRun run) =>
        MathNet.Numerics.Statistics.Correlation.Pearson(run.Track(Overlap), run.Track(Covariance));
}
