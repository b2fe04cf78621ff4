using R2Bandit.Cli.Output.Charts;

namespace R2Bandit.Cli.Output.Solutions;

/// <summary>What `solve` found, in every format.</summary>
internal static class SolutionReport
{
    private const int MostBars = 24;

    public static Report Of(SolvedProblem solved) =>
        new(output => SolutionTable.Write(output, solved), json => SolutionJson.Of(solved).WriteTo(json))
        {
            Csv = () => Csv(solved),
            Plot = () => Plot(solved),
            Latex = () => (SolutionTable.Policies(solved), Caption(solved)),
        };

    public static CsvTable Csv(SolvedProblem solved) => StudyCsv.OfPolicies(
        ["policy", "arm", "mean", "probabilityBest", "allocation", "regularizer", "value", "valueError", "method"],
        [
            .. solved.Policies.Select(result => (result.Policy, solved.Arms.Names.Select((name, arm) => (CsvCell[])
            [
                result.Policy.Name, name, solved.Arms.Beliefs[arm].Mean, solved.Solution.ProbabilityBest[arm],
                result.Allocation[arm], result.Regularizer, result.Value, result.ValueError, result.Method,
            ]))),
        ],
        solved.Tuned);

    public static string Caption(SolvedProblem solved) =>
        solved.Options.Truncation is { } size ? $"Truncated at {size}" : "Untruncated: values are estimates";

    private static string Plot(SolvedProblem solved)
    {
        var names = solved.Arms.Names;
        var strokes = Palette.OfPolicies(solved.Policies.Select(result => result.Policy.Name));
        int armsShown = Math.Min(names.Count, Math.Max(1, MostBars / solved.Policies.Count));
        Bar[] shares =
        [
            .. solved.Policies.SelectMany((result, index) => Enumerable.Range(0, names.Count)
                .OrderByDescending(arm => result.Allocation[arm]).Take(armsShown).Order()
                .Select(arm => new Bar(
                    $"{result.Policy}, arm {names[arm]}", result.Allocation[arm], $"{result.Allocation[arm]:0.0%}",
                    strokes[index]))),
        ];
        Bar[] values =
        [
            .. solved.Policies.Select((result, index) => new Bar(
                $"{result.Policy}", result.Value ?? 0,
                result.Value is { } value ? $"{value:G3}" : result.IncompleteLearning ? "infinite" : "not computed",
                strokes[index])),
        ];
        return SvgFigure.Render(
            Caption(solved),
            Chart.OfBars(
                armsShown < names.Count ? "Next pull: the largest shares" : "Next pull",
                new ChartAxis("Probability", 0) { Percent = true }, shares),
            Chart.OfBars("Value", new ChartAxis($"Cumulative {solved.ValueName}", 0), values));
    }
}
