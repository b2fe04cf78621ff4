using R2Bandit.Cli.Text;

namespace R2Bandit.Cli.Reproduction.Paper;

/// <summary>The paper's correlation comes from one run, so it is held against the median of many.</summary>
internal static class CorrelationClaim
{
    private const double InPaper = 0.995;

    public static Claim Measure(PaperRunner runner, UncertaintyMeasures measures)
    {
        var thompson = runner.Prepare(PaperRunner.Uniform(2), Policy.ThompsonSampling);
        var overSeeds =
            new SeedDistribution(runner.ForSeeds(seed => measures.Correlation(new SingleRun(thompson, seed))));
        return new Claim(
            "overlap-covariance-correlation",
            $"Correlation of overlap and biserial covariance, median of {overSeeds.Runs:N0} runs",
            [InPaper], [overSeeds.Median], 1 - InPaper,
            "The paper's own distance from 1: a typical run would have to reach 0.99.")
        { OverSeeds = overSeeds };
    }

    public static string Describe(Claim claim, double inDrawnRun)
    {
        var overSeeds = claim.OverSeeds!;
        int reached = overSeeds.CountFrom(InPaper - 0.0005);
        string verdict = claim.Agrees
            ? "That figure is typical of this setting."
            : "That figure is not typical of this setting; the paper does not state its own, which may differ.";
        return $"In this run the two measures have a correlation of {inDrawnRun:0.000}. "
            + $"Over seeds 1 to {overSeeds.Runs:N0} the median is {overSeeds.Median:0.000}, "
            + $"and the extremes are {overSeeds.Lowest:0.000} and {overSeeds.Highest:0.000}. {overSeeds.Describe()} "
            + $"The paper's {InPaper} is reached in {Wording.Count(reached, "run")}. {verdict}";
    }
}
