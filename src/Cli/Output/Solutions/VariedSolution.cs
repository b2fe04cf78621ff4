using System.Text.Json.Nodes;
using R2Bandit.Cli.Input;
using R2Bandit.Cli.Output.Charts;
using R2Bandit.Cli.Text;

namespace R2Bandit.Cli.Output.Solutions;

/// <summary>What `solve --vary` found at each value, in every format.</summary>
internal sealed record VariedSolution(Study Study, SolvedProblem[] Points)
{
    private Variation Variation => Study.Varied!;

    private int ArmCount => Points[0].Arms.Names.Count;

    /// <summary>The arm whose share is drawn: the first of two, or else the first that varies.</summary>
    private int ShownArm => ArmCount == 2 ? 0 : Enumerable.Range(0, ArmCount)
        .FirstOrDefault(arm => Points.Any(point => point.Arms.Beliefs[arm] != Points[0].Arms.Beliefs[arm]));

    public Report ToReport() => new(WriteTable, json => ToJson().WriteTo(json))
    {
        Csv = () => StudyCsv.OfPoints(Points.Select(SolutionReport.Csv), Variation.Values),
        Plot = Plot,
        Latex = () => (Table(), SolutionReport.Caption(Points[0])),
    };

    private TextTable Table() => SolutionTable.Policies(
        Points, ArmCount <= SolutionTable.MostArmsInARow ? Enumerable.Range(0, ArmCount) : [ShownArm], Variation);

    private void WriteTable(TextWriter output)
    {
        Table().Write(output);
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

    private Chart? Panel(string title, string quantity, Func<PolicyResult, double?> of) =>
        new StudyChart(Study, [.. Points[0].Policies.Select(result => result.Policy)])
            .Panel(title, quantity, (point, policy) => (of(Points[point].Policies[policy]), 0));
}
