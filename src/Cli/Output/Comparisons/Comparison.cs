using R2Bandit.Cli.Input;
using R2Bandit.Cli.Output.Charts;

namespace R2Bandit.Cli.Output.Comparisons;

/// <summary>The result of regret or of simulate. <paramref name="Sampling"/> is null when it is exact.</summary>
internal sealed record Comparison(
    ComparisonRequest Request, IReadOnlyList<PolicyCurve> Curves, SimulationOptions? Sampling = null)
{
    private const int MostMeansShown = 6;

    /// <summary>A line on what the numbers are.</summary>
    public string Setting
    {
        get
        {
            string means = Request.Truth switch
            {
                null => "averaged over the arms' beliefs",
                { Length: > MostMeansShown } => "at the given true means",
                var truth => $"at true means {string.Join(", ", truth)}",
            };
            string batches = Sampling?.Batch is > 1 and int size ? $" in batches of {size}" : "";
            string scope = $"regret to round {Request.Horizon}{batches}, {means}.";
            return Sampling is null
                ? $"Exact {scope}"
                : $"Simulated {scope} Trials: {Sampling.Trials}, seed: {Sampling.Seed}.";
        }
    }

    public Report ToReport() =>
        new(output => ComparisonTable.Write(this, output), json => ComparisonJson.Write(this, json))
        {
            Csv = () => new CsvTable(Columns(), Curves.SelectMany(Rows)),
            Plot = Drawing,
        };

    private string Drawing() => SvgFigure.Render(
        Sampling is null ? Setting : $"{Setting} Bands are 95% intervals.",
        RegretChart.Draw("Regret by policy", Curves, policy => policy.Name));

    private string[] Columns() => Sampling is null
        ? ["policy", "round", "cumulative_regret"]
        : ["policy", "round", "cumulative_regret", "standard_error", "difference", "difference_standard_error"];

    private IEnumerable<CsvCell[]> Rows(PolicyCurve curve) => curve.Regret.Select((regret, at) => Sampling is null
        ? [curve.Policy.Name, at + 1, regret]
        : (CsvCell[])
        [
            curve.Policy.Name, at + 1, regret, curve.Regret.StandardErrors?[at], curve.Difference?[at],
            curve.Difference?.StandardErrors?[at],
        ]);
}
