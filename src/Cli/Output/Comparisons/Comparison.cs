using R2Bandit.Cli.Input;
using R2Bandit.Cli.Output.Charts;

namespace R2Bandit.Cli.Output.Comparisons;

/// <summary>The result of regret or of simulate. <paramref name="Sampling"/> is null when it is exact.</summary>
internal sealed record Comparison(
    ComparisonRequest Request, IReadOnlyList<PolicyCurve> Curves, SimulationOptions? Sampling = null)
{
    private const int MostMeansShown = 6;

    public Tuning? Tuned { get; init; }

    /// <summary>A line on what the numbers are.</summary>
    public string Setting => SettingOf([this]);

    public string? TuningNote => Tuned is null ? null
        : Tuned.Note($"{Curves[Tuned.Policy].Policy}", "final regret")
            + (Sampling is null ? "" : " It was tuned on other trials than these.");

    private string Means => Request.Truth switch
    {
        null => "averaged over the arms' beliefs",
        { Length: > MostMeansShown } => "at the given true means",
        var truth => $"at true means {string.Join(", ", truth)}",
    };

    /// <summary>The setting of a study's points. It gives no number that differs among them.</summary>
    public static string SettingOf(Comparison[] points)
    {
        string Shared(Func<Comparison, string> phrase, string otherwise) =>
            points.Select(phrase).Distinct().ToArray() is [var only] ? only : otherwise;
        string scope = Shared(point => $"regret to round {point.Request.Horizon}", "regret to the last round")
            + Shared(point => point.Sampling?.Batch is > 1 and int size ? $" in batches of {size}" : "", " in batches")
            + Shared(point => $", {point.Means}.", ", at the given true means.");
        return points[0].Sampling is null
            ? $"Exact {scope}"
            : $"Simulated {scope}"
                + Shared(point => $" Trials: {point.Sampling!.Trials}, seed: {point.Sampling.Seed}.", "");
    }

    public Report ToReport() =>
        new(output => ComparisonTable.Write(this, output), json => ComparisonJson.Write(this, json))
        {
            Csv = Csv,
            Plot = Drawing,
            Latex = () => (ComparisonTable.Regrets(this), $"{Setting} {TuningNote}".TrimEnd()),
        };

    public CsvTable Csv() =>
        StudyCsv.OfPolicies(Columns(), [.. Curves.Select(curve => (curve.Policy, Rows(curve)))], Tuned);

    private string Drawing() => SvgFigure.Render(
        Sampling is null ? Setting : $"{Setting} Bands are 95% intervals.",
        RegretChart.Draw("Regret by policy", Curves, policy => $"{policy}"));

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
