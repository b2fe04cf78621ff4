using R2Bandit.Cli.Output.Charts;
using R2Bandit.Cli.Output.Comparisons;
using R2Bandit.Cli.Text;

namespace R2Bandit.Cli.Reproduction.Study;

/// <summary>R2 against IDS over horizons that only simulation reaches, on common random numbers.</summary>
internal static class SimulatedStudy
{
    private const int ShortTrialsFactor = 5;

    public static Section Bernoulli(PaperRunner runner) =>
        Compute(runner, "two uniform Bernoulli arms", Belief.FromBeta(1, 1));

    public static Section Gaussian(PaperRunner runner) =>
        Compute(runner, "two Gaussian N(0,1) arms", Belief.FromGaussian(0, 1));

    public static Section LowRates(PaperRunner runner) =>
        Compute(runner, "two low-rate Beta(1,49) arms", Belief.FromBeta(1, 49));

    private static Section Compute(PaperRunner runner, string setting, Belief prior)
    {
        var (rounds, trials) = (runner.Sizes.SimulatedRounds, runner.Sizes.Trials);
        var curves = runner.Simulate([prior, prior], PolicyComparison.Policies, rounds, trials);
        var (r2, ids) = (curves[0], curves[1]);

        // Short trials are cheap, so the earlier rounds get more of them.
        var early = runner.Simulate([prior, prior], PolicyComparison.Policies, rounds / 10, ShortTrialsFactor * trials);
        PolicyComparison[] comparisons =
            [At(setting, early, rounds / 100), At(setting, early, rounds / 10), At(setting, curves, rounds)];

        string noise = prior.Kind == BeliefKind.Gaussian ? $"Rewards have variance {prior.NoiseVariance}. " : "";
        var axis = new ChartAxis("Round", 1, rounds) { Logarithmic = true };
        var figure = new Figure(
            $"Simulated regret on {setting}",
            $"{noise}{trials:N0} trials, the same for each policy, with 95% bands. "
            + $"R2 is approximate here ({r2.Method}). Right: below zero, IDS is ahead.",
            RegretChart.Draw("Cumulative regret", curves, Wording.PaperName) with { X = axis },
            new Chart(
                "IDS minus R2, paired by trial", axis, new ChartAxis("Difference in regret"),
                [new Rule(null, Y: 0), .. RegretChart.Marks(ids.Difference!, "IDS − R2", Palette.Ink)]));
        string savings = "The share of TS's regret that R2 saves is measured as "
            + Wording.List(comparisons.Select(pair => $"{Wording.Percent(pair.Saving)} at {pair.Rounds:N0}"))
            + $" rounds. The first two are from {ShortTrialsFactor * trials:N0} shorter trials.";
        return new Section(figure, [$"{comparisons[^1].Describe()} {savings}"]) { Comparisons = comparisons };
    }

    public static PolicyComparison At(string setting, PolicyCurve[] curves, int round) => new(
        setting,
        round,
        RegretWithMargin.Simulated(curves[0].Regret, round),
        RegretWithMargin.Simulated(curves[1].Difference!, round),
        RegretWithMargin.Simulated(curves[2].Difference!, round));
}
