using R2Bandit.Cli.Output.Charts;
using R2Bandit.Cli.Output.Comparisons;
using R2Bandit.Cli.Text;

namespace R2Bandit.Cli.Reproduction.Paper;

/// <summary>Figure 1: one unknown Gaussian arm against a known one.</summary>
internal static class OneArmedFigure
{
    private const int Rounds = 100;
    private const int Trials = 20_000;

    private static readonly Policy[] Policies = [Policy.ThompsonSampling, Policy.R2];

    public static Section Compute(PaperRunner runner)
    {
        var curves = runner.Simulate(Arms(0), Policies, Rounds, Trials);
        double threshold = Threshold(runner);
        var figure = new Figure(
            "One unknown Gaussian arm against a known one",
            $"Rewards have variance 1 and the known arm pays 0. Left: prior N(0,1), {Trials:N0} simulated trials, "
            + $"95% bands. The paper gives no horizon; {Rounds} rounds is our choice. Right: prior N(μ,1).",
            RegretChart.Draw("Cumulative regret", curves, Wording.PaperName),
            Regularizers(runner, threshold));
        var (thompson, r2) = (curves[0], curves[1]);
        string finding =
            $"Over {Rounds} rounds Thompson Sampling (TS) loses {thompson.Total:0.00} ± {thompson.Margin:0.00} and R2 "
            + $"loses {r2.Total:0.00} ± {r2.Margin:0.00} (95% intervals). R2 pulls only the unknown arm once that "
            + $"arm's mean is above {Wording.Number(threshold)} standard deviations.";
        var claim = new Claim(
            "phase-transition", "The least μ/σ at which R2 pulls only the unknown arm", [-0.276], [threshold], 0.0005,
            "Half a unit in the paper's last digit.");
        return new Section(figure, [finding]) { Claims = [claim] };
    }

    private static Belief[] Arms(double mean) => [Belief.FromGaussian(mean, 1), Belief.FromKnown(0)];

    /// <summary>Found by bisection on R2's allocations, so it is independent of the paper's closed form.</summary>
    private static double Threshold(PaperRunner runner)
    {
        var r2 = runner.Prepare(Arms(0), Policy.R2);
        double[] shares = new double[2];
        var (mixes, commits) = (-3.0, 0.0);
        while (commits - mixes > 1e-14)
        {
            double middle = (mixes + commits) / 2;
            r2.Allocate(Arms(middle), shares);
            (mixes, commits) = shares[0] < 1 ? (middle, commits) : (mixes, middle);
        }

        return commits;
    }

    private static Chart Regularizers(PaperRunner runner, double threshold)
    {
        // The points crowd towards 0, where R2's regularizer has its pole.
        double[] means =
            [.. Enumerable.Range(0, 41).Select(step => -3.0 * step * step / 1600).Append(threshold).Order()];
        var solutions = Array.ConvertAll(means, mean => runner.Solve(Arms(mean), Policies));
        return new Chart(
            "Regularizers",
            new ChartAxis("Mean μ of the unknown arm", -3, 0),
            new ChartAxis("Regularizer ν", 0, 3),
            [
                .. Policies.Select((policy, at) => RegularizerCurve.Of(policy, means, solutions.Select(s => s[at]))),
                new Rule($"Phase transition, μ = {Wording.Number(Math.Round(threshold, 3))}", X: threshold),
            ]);
    }
}
