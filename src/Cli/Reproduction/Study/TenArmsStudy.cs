using R2Bandit.Cli.Output.Charts;
using R2Bandit.Cli.Output.Comparisons;
using R2Bandit.Cli.Text;

namespace R2Bandit.Cli.Reproduction.Study;

/// <summary>The ten-armed tables of Russo and Van Roy (2014), beside our simulations and near-optimal.</summary>
internal static class TenArmsStudy
{
    private const int Arms = 10, PublishedRounds = 1000;

    /// <summary>Their errors are not at hand, so they are taken to be those of so many of our own trials.</summary>
    private const int AssumedTrials = 1000;

    private static readonly (string Policy, double? Published)[] OnUniform =
    [
        ("TS=ts", 28.50), ("IDS=ids:mutual", 18.16), ("Bayes-UCB=bayes-ucb", 23.09), ("KG=kg", 51.60),
        ("UCB1=ucb1", 131.3), ("near-optimal", null),
    ];

    public static Section Compute(PaperRunner runner)
    {
        var (rounds, trials) = (runner.Sizes.SimulatedRounds / 10, runner.Sizes.Trials);
        Belief[] gaussian = [.. Enumerable.Repeat(Belief.FromGaussian(0, 1), Arms)];
        string bound = TunedBound(runner, gaussian, rounds, Math.Max(2, trials / 4));
        Row[] uniform = Rows("uniform", PaperRunner.Uniform(Arms), OnUniform);
        Row[] normal = Rows(
            "N(0,1)", gaussian, [("TS=ts", 66.8), ("IDS=ids", 53.7), (bound, 52.7), ("near-optimal", null)]);
        Row[] all = [.. uniform, .. normal];

        var figure = new Figure(
            "Ten arms, beside Russo and Van Roy's tables",
            $"{trials:N0} trials with 95% bands. Left: IDS uses mutual information. Right: it uses the variance, and "
            + $"GP-UCB is {Policy.Parse(bound).Name}, whose constant was tuned on other trials.",
            Draw("Uniform Bernoulli arms", uniform), Draw("N(0,1) arms with unit noise", normal));
        var table = new Table(
            $"Regret after {rounds:N0} rounds, ± one standard error; published after {PublishedRounds:N0}",
            ["Arms and policy", "Published", "Ours", "Difference", "In our errors", "In both errors"],
            [.. all.Select(row => row.Cells())]);
        return new Section(figure, [Finding(all, rounds)]) { Tables = [table], Summary = table };

        Row[] Rows(string setting, Belief[] arms, (string Policy, double? Published)[] policies) =>
        [
            .. runner.Simulate(arms, [.. policies.Select(one => Policy.Parse(one.Policy))], rounds, trials)
                .Zip(policies, (curve, one) => new Row(setting, curve, one.Published, trials)),
        ];
    }

    private static string TunedBound(PaperRunner runner, Belief[] arms, int rounds, int trials)
    {
        Policy[] bounds =
        [
            .. Enumerable.Range(5, 8).Select(tenths => Policy.Parse($"index:mean+sd*sqrt({tenths / 10.0}*log(t+1))")),
        ];
        return $"GP-UCB={runner.Simulate(arms, bounds, rounds, trials, seed: 2).MinBy(curve => curve.Total)!.Policy}";
    }

    private static Chart Draw(string title, Row[] rows) =>
        RegretChart.Draw(title, [.. rows.Select(row => row.Curve)], policy => $"{policy}");

    private static string Finding(Row[] rows, int rounds)
    {
        if (rounds != PublishedRounds)
            return "This run is shorter than the published ones, so the two cannot be compared.";
        string Beyond(Func<Row, double?> errors) =>
            rows.Where(row => Math.Abs(errors(row) ?? 0) > 2).Select(row => row.Name).ToArray() is [_, ..] names
                ? Wording.List(names)
                : "none";
        return "The published figures are from “Learning to Optimize via Information-Directed Sampling” (2014). "
            + $"More than two of our standard errors from ours: {Beyond(row => row.InOurErrors)}. Theirs have errors "
            + $"too, which we take to be those of {AssumedTrials:N0} trials. More than two of both errors together: "
            + $"{Beyond(row => row.InBothErrors)}.";
    }

    private sealed record Row(string Setting, PolicyCurve Curve, double? Published, int Trials)
    {
        public string Name => $"{Curve.Policy} on {Setting} arms";

        public double? InOurErrors => (Curve.Total - Published) / Error;

        public double? InBothErrors => InOurErrors / Math.Sqrt(1 + (double)Trials / AssumedTrials);

        private double Error => Curve.Regret.StandardErrors![^1];

        public string[] Cells() =>
        [
            Name, $"{Published}", $"{new RegretWithMargin(Curve.Total, Error)}",
            .. new[] { Curve.Total - Published, InOurErrors, InBothErrors }
                .Select(number => Wording.Minus($"{number:+0.0;-0.0}")),
        ];
    }
}
