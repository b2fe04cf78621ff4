using R2Bandit.Cli.Output;
using R2Bandit.Cli.Output.Charts;

namespace R2Bandit.Cli.Reproduction.Study;

/// <summary>R2 against IDS over horizons that only simulation reaches, on common random numbers.</summary>
internal static class SimulatedStudy
{
    public static Section Bernoulli(Lab lab) => Compute(lab, "two uniform Bernoulli arms", Belief.FromBeta(1, 1));

    public static Section Gaussian(Lab lab) =>
        Compute(lab, "two N(0,1) arms with unit noise", Belief.FromGaussian(0, 1));

    public static Section LowRates(Lab lab) =>
        Compute(lab, "two Beta(1,49) arms with rates near 2%", Belief.FromBeta(1, 49));

    private static Section Compute(Lab lab, string setting, Belief prior)
    {
        var (rounds, trials) = (lab.Effort.SimulatedRounds, lab.Effort.Trials);
        var curves = lab.Simulate([prior, prior], Duel.Policies, rounds, trials);
        var (r2, ids, thompson) = (curves[0], curves[1], curves[2]);
        var duel = new Duel(setting, rounds, r2.Total, ids.Total, thompson.Total, ids.Difference!.Margin(rounds));
        var axis = new ChartAxis("Round", 1, rounds) { Logarithmic = true };
        var figure = new Figure(
            $"Simulated regret on {setting}",
            $"{trials:N0} trials, the same for each policy, with 95% bands. Right: below zero, IDS is ahead. "
            + $"R2's method: {r2.Method}.",
            RegretChart.Draw("Cumulative regret", curves, Words.Name) with { X = axis },
            new Chart(
                "IDS minus R2, paired by trial", axis, new ChartAxis("Difference in regret"),
                [new Rule(null, Y: 0), .. RegretChart.Marks(ids.Difference, "IDS − R2", Palette.Ink)]));
        return new Section(figure, [duel.Describe()]) { Duel = duel, Tables = [Checkpoints(curves, rounds)] };
    }

    private static Table Checkpoints(PolicyCurve[] curves, int rounds) => new(
        "Simulated regret, with 95% margins",
        ["Rounds", .. curves.Select(curve => Words.Name(curve.Policy)), "IDS − R2"],
        [
            .. new[] { rounds / 100, rounds / 10, rounds }.Where(round => round > 0).Select(round => (string[])
            [
                $"{round:N0}", .. curves.Select(curve => Show(curve.Regret, round)), Show(curves[1].Difference!, round),
            ]),
        ]);

    private static string Show(RoundValues values, int round) =>
        $"{values[round - 1]:0.000;−0.000} ± {values.Margin(round):0.000}";
}
