using R2Bandit.Cli.Input;
using R2Bandit.Cli.Text;

namespace R2Bandit.Cli.Output.Solutions;

/// <summary>`solve` for a person: the arms, a row for each policy, and notes on how to read them.</summary>
internal static class SolutionTable
{
    private const string None = "-";

    /// <summary>With more arms than this, the allocations are columns of the arms' table.</summary>
    public const int MostArmsInARow = 4;

    public static void Write(TextWriter output, SolvedProblem solved)
    {
        Arms(solved).Write(output);
        output.WriteLine(solved.Solution.ProbabilityBestError is null
            ? $"Expected best mean: {solved.Solution.ExpectedMax:G8}"
            : $"Expected best mean: about {solved.Solution.ExpectedMax:G3}");
        output.WriteLine();
        if (Policies(solved) is { ColumnCount: > 1 } policies)
        {
            policies.Write(output);
            output.WriteLine();
        }

        foreach (string note in SolutionNotes.Notes(solved))
            output.WriteLine(PlainText.Line(note));
    }

    private static TextTable Arms(SolvedProblem solved)
    {
        var (names, beliefs) = solved.Arms;
        var indexed = solved.Policies.Where(result => result.Indices is not null).ToList();
        var allocated = names.Count > MostArmsInARow ? solved.Policies : [];
        var table = new TextTable().TextColumn("arm").TextColumn("belief").NumberColumn("mean").NumberColumn("P(best)");
        indexed.ForEach(result => table.NumberColumn($"{result.Policy} index"));
        foreach (var result in allocated)
            table.NumberColumn($"{result.Policy} share");
        bool showsNoise = beliefs.Where(arm => !arm.IsKnown).DistinctBy(arm => arm.NoiseVariance).Count() > 1;
        for (int arm = 0; arm < names.Count; arm++)
        {
            table.AddRow(
            [
                names[arm], Describe(beliefs[arm], showsNoise), $"{beliefs[arm].Mean:G6}",
                Share(solved.Solution.ProbabilityBest[arm]),
                .. indexed.Select(result => $"{result.Indices![arm]:G5}"),
                .. allocated.Select(result => Share(result.Allocation[arm])),
            ]);
        }

        return table;
    }

    public static TextTable Policies(SolvedProblem solved) => Policies(
        [solved], Enumerable.Range(0, solved.Arms.Names.Count <= MostArmsInARow ? solved.Arms.Names.Count : 0));

    /// <summary>A row for each problem and policy, with some arms' shares. A variation's values come first.</summary>
    public static TextTable Policies(SolvedProblem[] points, IEnumerable<int> arms, Variation? variation = null)
    {
        List<(string Heading, Func<SolvedProblem, PolicyResult, string> Cell)> columns = [];
        if (points[0].Tuned is { } tuned)
            columns.Add(($"tuned {tuned.Name}", (solved, _) => $"{solved.Tuned!.Value}"));
        foreach (int arm in arms)
            columns.Add(($"pull {points[0].Arms.Names[arm]}", (_, result) => Share(result.Allocation[arm])));
        columns.Add(("regularizer", (_, result) => result.Regularizer is { } nu ? $"{nu:G4}" : None));
        columns.Add((points[0].ValueName, (_, result) => Value(result)));
        columns.Add(
            ("over r2", (solved, result) => solved.Excess(result) is { } over ? $"{over:+0.0%;-0.0%;0.0%}" : None));
        columns.Add(("bound", (_, result) => result.BoundConstant is { } constant ? RoundedUp(constant) : None));
        columns.Add(("total regret", (_, result) =>
            result is { HorizonRegret: { } regret, HorizonRegretError: null } ? $"{regret:G9}" : None));
        columns.Add(("least regret", (_, result) =>
            result is { HorizonRegret: { } regret, HorizonRegretError: { } error } ? Estimate(regret, error) : None));
        columns.RemoveAll(column =>
            Array.TrueForAll(points, solved => solved.Policies.All(result => column.Cell(solved, result) == None)));

        var table = (variation is null ? new() : new TextTable().NumberColumn(variation.Name)).TextColumn("policy");
        columns.ForEach(column => table.NumberColumn(column.Heading));
        foreach (var (at, solved) in points.Index())
        {
            string[] value = variation is null ? [] : [$"{variation.Values[at]}"];
            foreach (var result in solved.Policies)
                table.AddRow([.. value, $"{result.Policy}", .. columns.Select(column => column.Cell(solved, result))]);
        }

        return table;
    }

    private static string Describe(Belief arm, bool showsNoise) =>
        arm.Kind == BeliefKind.Marginal ? $"joint, sd={Math.Sqrt(arm.Variance):G4}"
        : showsNoise && arm.NoiseVariance > 0 ? $"{arm},noise={Math.Sqrt(arm.NoiseVariance):G15}"
        : $"{arm}";

    /// <summary>A tiny share is not shown as 0, nor its complement as 1.</summary>
    private static string Share(double share) => share switch
    {
        > 0 and < 0.00005 => $"{share:0.0e0}",
        >= 0.99995 and < 1 => ">0.9999",
        _ => $"{share:0.0000}",
    };

    private static string Value(PolicyResult result) =>
        result.Outcome.Kind switch
        {
            OutcomeKind.Exact or OutcomeKind.Estimate => Estimate(result.Value!.Value, result.ValueError!.Value),
            OutcomeKind.Infinite => "infinite",
            OutcomeKind.Unsettled => "unsettled",
            OutcomeKind.NotComputed => None,
        };

    /// <summary>
    /// The value ± its error, both rounded at the error's first digit. An error too small to touch eight significant
    /// digits is left out.
    /// </summary>
    private static string Estimate(double value, double error)
    {
        if (error < 5e-9 * value || error < 1e-200)
            return value is >= 0.1 and < 1 ? $"{value:0.00000000}" : $"{value:G8}";
        int place = (int)Math.Floor(Math.Log10(error));
        double unit = Math.Pow(10, place), shownError = Math.Ceiling(error / unit) * unit;
        int digits = (int)Math.Max(0, Math.Floor(Math.Log10(value)) - place);
        return place is >= -12 and <= 0
            ? $"{value.ToString($"F{-place}", null)} ± {shownError.ToString($"F{-place}", null)}"
            : $"{value.ToString($"0.{new string('0', digits)}e0", null)} ± {shownError:0e0}";
    }

    /// <summary>A bound must not be rounded down.</summary>
    private static string RoundedUp(double constant)
    {
        double unit = Math.Pow(10, Math.Floor(Math.Log10(constant)) - 3);
        return constant == 0
            ? "0"
            : (Math.Ceiling(constant / unit) * unit).ToString(constant is >= 0.1 and < 1 ? "F4" : "G4", null);
    }
}
