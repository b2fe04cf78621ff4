using R2Bandit.Cli.Output.Charts;
using R2Bandit.Cli.Text;

namespace R2Bandit.Cli.Reproduction.Study;

/// <summary>By how much R2 beats IDS under joint priors, and how many steps Thompson Sampling needs.</summary>
internal static class JointStudy
{
    private const int MostSteps = 4, Rounds = 40;

    /// <summary>A policy this near to R2's value counts as having reached it.</summary>
    private const double Near = 0.01;

    private static readonly (string Name, Func<int, JointPrior> Of)[] Searches =
        [("revealing", JointModels.Revealing), ("pooled", JointModels.Pooled), ("two clues", JointModels.TwoClues)];

    private static readonly Policy[] Improved =
        [.. Enumerable.Range(0, MostSteps + 1).Select(Policy.ThompsonSampling.Improved)];

    public static Section WithoutNoise(PaperRunner runner)
    {
        Row[][] models =
        [
            .. Searches.Select(model => runner.Sizes.Winners.Select(n => Solve(model.Name, n, model.Of(n))).ToArray()),
        ];
        Row[] largest = Array.ConvertAll(models, rows => rows[^1]);
        var figure = new Figure(
            "Without noise, IDS can miss what R2 sees",
            "One of n arms pays 1 and the others 0. Revealing: a further arm pays little, but names the winner. "
            + "Pooled: further arms pay the averages of runs of neighbours. Two clues: two further arms name the "
            + "winner only together. All values are exact.",
            RegretChart(models), StepChart(largest));
        string[] findings =
        [
            .. largest.Select(row =>
                $"{row.Name}: R2's regret is {row.Regrets![0]:0.00}, IDS's {row.Regrets[1]:0.00}, and that of IDS "
                + $"with mutual information {row.Regrets[2]:0.00}. {row.StepsFinding}"),
        ];
        Row[] all = [.. models.SelectMany(rows => rows)];
        var regrets = new Table(
            $"Regret after {Rounds} rounds", ["Model", "R2", "IDS", "IDS with mutual information", "TS"],
            [.. all.Select(row => (string[])[row.Name, .. row.Regrets!.Select(regret => $"{regret:0.000}")])]);
        return new Section(figure, findings) { Tables = [regrets, ValueTable(all)], Summary = regrets };

        Row Solve(string model, int n, JointPrior prior)
        {
            Policy[] policies = [Policy.R2, Policy.Ids, Policy.Parse("ids:mutual"), Policy.ThompsonSampling];
            return Row.Solve(runner, model, "n", n, prior) with
            {
                Regrets = Array.ConvertAll(runner.Exact(prior, policies, Rounds), curve => curve.Total),
            };
        }
    }

    public static Section WithNoise(PaperRunner runner)
    {
        Row[] prices =
        [
            .. runner.Sizes.SteepChances.Select(p => Row.Solve(runner, "prices", "P(steep)", p, JointModels.Prices(p))),
        ];
        Row[] pairs =
        [
            .. runner.Sizes.Correlations.Select(
                rho => Row.Solve(runner, "two arms", "correlation", rho, JointModels.Correlated(rho))),
        ];
        var figure = new Figure(
            "With noise, R2's lead depends on the model",
            "Left: the prices 1, 2 and 3 sell with the chances 0.9, 0.4 and 0.1 under a steep demand curve, and 0.8, "
            + "0.6 and 0.45 under a flat one. Right: Gaussian arms with means of 0, deviations of 1 and 0.5, and unit "
            + "noise. Values are estimates; the table has their errors.",
            ExcessChart("Prices", "Probability of the steep curve", prices),
            ExcessChart("Two correlated arms", "Correlation", pairs));
        var values = ValueTable([.. prices, .. pairs]);
        return new Section(figure, [Lead(prices), Lead(pairs)]) { Tables = [values], Summary = values };
    }

    private static string Lead(Row[] rows)
    {
        var (least, most) = (rows.MinBy(row => row.Excess(row.Ids))!, rows.MaxBy(row => row.Excess(row.Ids))!);
        string Above(Row row) => $"{Wording.Percent(row.Excess(row.Ids))} ± {Wording.Percent(row.Error(row.Ids))}";
        return $"{most.Name}: IDS's V is furthest above R2's, by {Above(most)}. {most.StepsFinding} "
            + $"At a {least.Parameter} of {Wording.Minus($"{least.X}")} IDS is nearest, {Above(least)} above.";
    }

    private static Chart RegretChart(Row[][] models)
    {
        Curve Regret(string label, Stroke stroke, Row[] rows, int policy) =>
            new(label, stroke, [.. rows.Select(row => row.X)], [.. rows.Select(row => row.Regrets![policy])])
            {
                Markers = true,
            };
        return new(
            $"Regret after {Rounds} rounds", new ChartAxis("Arms that may win, n") { Whole = true },
            new ChartAxis("Regret", 0),
            [
                Regret($"IDS, {models[^1][0].Model}", Palette.OfPolicy("ids"), models[^1], policy: 1),
                .. models.Select((rows, at) => Regret($"R2, {rows[0].Model}", StrokeOf(at), rows, policy: 0)),
            ]);
    }

    private static Chart StepChart(Row[] rows) => new(
        $"Improving TS at n = {rows[0].X}", new ChartAxis("Steps") { Whole = true },
        new ChartAxis("V above R2's") { Percent = true },
        [
            .. rows.Select((row, at) => new Curve(
                row.Model, StrokeOf(at), [.. Improved.Select((_, steps) => (double)steps)],
                Array.ConvertAll(row.Steps, row.Excess)) { Markers = true }),
        ]);

    private static Stroke StrokeOf(int model) => new[] { Palette.Amber, Palette.Olive, Palette.Indigo }[model];

    private static Chart ExcessChart(string title, string axis, Row[] rows)
    {
        Curve Excess(Func<Row, PolicyResult> result) => new(
            Wording.PaperName(result(rows[0]).Policy), Palette.OfPolicy(result(rows[0]).Policy.Name),
            [.. rows.Select(row => row.X)], [.. rows.Select(row => row.Excess(result(row)))])
        { Markers = true };
        return new(
            title, new ChartAxis(axis), new ChartAxis("V above R2's", 0) { Percent = true },
            [Excess(row => row.Ids), Excess(row => row.Steps[1]), Excess(row => row.Steps[2])]);
    }

    private static Table ValueTable(Row[] rows) => new(
        "R2's squared regret V, and how far the others are above it",
        ["Model", "R2", "IDS", .. Improved.Select(Wording.PaperName), "Largest error"],
        [
            .. rows.Select(row => (string[])
            [
                row.Name, Wording.ThreeDigits(row.R2.Value!.Value),
                .. row.Others.Select(other => $"{100 * row.Excess(other):0.0}%"),
                Wording.Percent(row.Others.Max(row.Error)),
            ]),
        ]);

    private sealed record Row(
        string Model, string Parameter, double X, PolicyResult R2, PolicyResult Ids, PolicyResult[] Steps)
    {
        /// <summary>Of R2, IDS, IDS with mutual information, and Thompson Sampling.</summary>
        public double[]? Regrets { get; init; }

        public string Name => $"{char.ToUpperInvariant(Model[0])}{Model[1..]}, {Parameter} = {Wording.Minus($"{X}")}";

        public PolicyResult[] Others => [Ids, .. Steps];

        public string StepsFinding =>
            $"TS comes within {Wording.Percent(Near)} of R2's V in "
            + (Array.FindIndex(Steps, step => Excess(step) <= Near) is >= 0 and var steps
                ? $"{Wording.Count(steps, "step")}."
                : $"more than {MostSteps} steps.");

        public static Row Solve(PaperRunner runner, string model, string parameter, double x, JointPrior prior)
        {
            var results = runner.Solve(prior, [Policy.R2, Policy.Ids, .. Improved]);
            return new(model, parameter, x, results[0], results[1], [.. results.Skip(2)]);
        }

        /// <summary>No policy's value is below R2's, so a negative estimate is an error, and counts as 0.</summary>
        public double Excess(PolicyResult other) => Math.Max(0, other.Value!.Value / R2.Value!.Value - 1);

        public double Error(PolicyResult other) => (other.ValueError!.Value + R2.ValueError!.Value) / R2.Value!.Value;
    }
}
