using System.Text.Json;
using R2Bandit.Cli.Input;
using R2Bandit.Cli.Output.Charts;

namespace R2Bandit.Cli.Output.Comparisons;

/// <summary>What regret or simulate found at each value of --vary, in every format.</summary>
internal sealed record VariedComparison(Study Study, Comparison[] Points)
{
    private Variation Variation => Study.Varied!;

    private Policy[] Policies => [.. Points[0].Curves.Select(curve => curve.Policy)];

    private string Setting => Comparison.SettingOf(Points);

    public Report ToReport() => new(WriteText, WriteJson)
    {
        Csv = () => StudyCsv.OfPoints(Points.Select(point => point.Csv()), Variation.Values),
        Plot = Plot,
        Latex = () => (Table(), Setting),
    };

    /// <summary>A row for each value: every policy's final regret, and then the differences from the first.</summary>
    private TextTable Table()
    {
        string[] titles = [.. Policies.Select((policy, place) => Study.Title(place, policy))];
        string[] tuned = Study.Tuned is null ? [] : [$"tuned {Study.Tuned.Name}"];
        var differences = titles[1..].Select(title => $"{title} minus {(titles.Length > 2 ? "first" : titles[0])}");
        var table = new TextTable();
        foreach (string heading in (string[])[Variation.Name, .. tuned, .. titles, .. differences])
            table.NumberColumn(heading);
        foreach (var (value, point) in Variation.Values.Zip(Points))
        {
            int last = point.Request.Horizon;
            table.AddRow(
            [
                $"{value}", .. tuned.Select(_ => $"{point.Tuned!.Value}"),
                .. point.Curves.Select(curve => ComparisonTable.Show(curve.Regret, last)),
                .. point.Curves.Skip(1).Select(curve => ComparisonTable.Show(curve.Difference, last, "+")),
            ]);
        }

        return table;
    }

    private void WriteText(TextWriter output)
    {
        output.WriteLine($"{Setting}\n");
        Table().Write(output);
        if (Points[0].Sampling is { Trials: > 1 })
            output.WriteLine($"\n{ComparisonTable.OnErrors}");
        if (Points[0] is { Sampling: not null, Tuned: { } tuned })
            output.WriteLine($"{tuned.Name} was tuned on other trials than these.");
    }

    private void WriteJson(Utf8JsonWriter json)
    {
        json.WriteStartObject();
        json.WriteField("vary", Variation.Name);
        json.WriteStartArray("points");
        foreach (var (value, point) in Variation.Values.Zip(Points))
            ComparisonJson.Write(point, json, value);
        json.WriteEndArray();
        json.WriteEndObject();
    }

    private string Plot()
    {
        Chart?[] panels =
        [
            Panel("Regret at the last round", "Cumulative regret", curve => (curve.Total, curve.Margin)),
            Panel("Simple regret", "Loss of one pull of the last leader", curve => (
                curve.Conclusions!.SimpleRegret,
                RoundValues.NormalQuantile975 * (curve.Conclusions.SimpleRegretError ?? 0))),
        ];
        return SvgFigure.Render(
            Points[0].Sampling is null ? Setting : $"{Setting} Bands are 95% intervals.", [.. panels.OfType<Chart>()]);
    }

    private Chart? Panel(string title, string quantity, Func<PolicyCurve, (double?, double)> of) =>
        new StudyChart(Study, Policies).Panel(title, quantity, (point, policy) => of(Points[point].Curves[policy]));
}
