using R2Bandit.Cli.Output.Charts;

namespace R2Bandit.Cli.Output.Comparisons;

/// <summary>Regret against the round, with 95% bands where it was simulated.</summary>
internal static class RegretChart
{
    public static Chart Draw(string title, IReadOnlyList<PolicyCurve> curves, Func<Policy, string> name)
    {
        var strokes = Palette.OfPolicies(curves.Select(curve => curve.Policy.Name));
        return new Chart(
            title,
            new ChartAxis("Round", 0) { Whole = true },
            new ChartAxis("Cumulative regret", 0),
            [.. curves.SelectMany((curve, at) => Marks(curve.Regret, name(curve.Policy), strokes[at]))]);
    }

    public static IEnumerable<Mark> Marks(PolicyCurve curve, string label) =>
        Marks(curve.Regret, label, Palette.OfPolicy(curve.Policy.Name));

    public static IEnumerable<Mark> Marks(RoundValues values, string label, Stroke stroke)
    {
        int[] rounds = [.. RoundsToDraw(values.Count)];
        double[] Each(Func<int, double> value) => [.. rounds.Select(value)];
        double[] x = Each(round => round);
        yield return new Curve(label, stroke, x, Each(round => values[round - 1]));
        if (values.StandardErrors is { } errors && double.IsFinite(errors[^1]))
        {
            double[] lower = Each(round => values[round - 1] - values.Margin(round));
            double[] upper = Each(round => values[round - 1] + values.Margin(round));
            yield return new ShadedArea(label, stroke, x, lower, upper);
        }
    }

    /// <summary>Every round of a short run; of a long one, enough for a linear or a logarithmic axis.</summary>
    private static IEnumerable<int> RoundsToDraw(int horizon)
    {
        for (int round = 1; round < horizon; round += Math.Max(1, Math.Min(round / 25, horizon / 400)))
            yield return round;
        yield return horizon;
    }
}
