using System.Text.Json.Nodes;
using R2Bandit.Cli.Input;
using R2Bandit.Cli.Output.Charts;
using R2Bandit.Cli.Text;

namespace R2Bandit.Cli.Output.Solutions;

/// <summary>What `solve --vary` found at each value, in every format.</summary>
internal sealed record VariedSolution(Variation Variation, SolvedProblem[] Points)
{
    private const int MostMarkers = 25;

    private int ArmCount => Points[0].Arms.Names.Count;

    /// <summary>The arm whose share is drawn: the first of two, or else the first that varies.</summary>
    private int ShownArm => ArmCount == 2 ? 0 : Enumerable.Range(0, ArmCount)
        .FirstOrDefault(arm => Points.Any(point => point.Arms.Beliefs[arm] != Points[0].Arms.Beliefs[arm]));

    public Report ToReport() => new(WriteTable, json => ToJson().WriteTo(json)) { Csv = Csv, Plot = Plot };

    private void WriteTable(TextWriter output)
    {
        var arms = ArmCount <= SolutionTable.MostArmsInARow ? Enumerable.Range(0, ArmCount) : [ShownArm];
        SolutionTable.Policies(Points, arms, Variation).Write(output);
        output.WriteLine();

        foreach (string note in SolutionNotes.Notes(Points))
            output.WriteLine(PlainText.Line(note));
    }

    private JsonObject ToJson() => new()
    {
        ["vary"] = Variation.Name,
        ["points"] = Json.List(Points.Zip(Variation.Values), point =>
        {
            var fields = SolutionJson.Of(point.First);
            fields.Insert(0, "at", point.Second);
            return fields;
        }),
    };

    private CsvTable Csv() => new(
        [.. SolutionReport.Csv(Points[0]).Header, "at"],
        Points.SelectMany((point, at) =>
            SolutionReport.Csv(point).Rows.Select(row => (CsvCell[])[.. row, Variation.Values[at]])));

    private string Plot()
    {
        int arm = ShownArm;
        Chart?[] panels =
        [
            Panel("Allocation", $"Share of arm {Points[0].Arms.Names[arm]}", result => result.Allocation[arm]),
            Panel("Regularizer", "ν", result => result.Regularizer),
            Panel("Value", $"Cumulative {Points[0].ValueName}", result => result.Value),
        ];
        return SvgFigure.Render(SolutionReport.Caption(Points[0]), [.. panels.OfType<Chart>()]);
    }

    /// <summary>Null where no policy has the quantity.</summary>
    private Chart? Panel(string title, string quantity, Func<PolicyResult, double?> of)
    {
        int[] order = [.. Enumerable.Range(0, Points.Length).OrderBy(at => Variation.Values[at])];
        var policies = Points[0].Policies.Select(result => result.Policy.Name).ToArray();
        var strokes = Palette.OfPolicies(policies);
        Curve[] curves =
        [
            .. policies.Select((name, policy) => new Curve(
                name, strokes[policy], [.. order.Select(at => Variation.Values[at])],
                [.. order.Select(at => of(Points[at].Policies[policy]) ?? double.NaN)])
            {
                Markers = Points.Length <= MostMarkers,
            }).Where(curve => curve.Y.Any(double.IsFinite)),
        ];
        return curves.Length == 0 ? null : new(title, new ChartAxis(Variation.Name), new ChartAxis(quantity), curves);
    }
}
