using R2Bandit.Cli.Text;

namespace R2Bandit.Cli.Output.Comparisons;

/// <summary>The result of regret or of simulate, for a person to read.</summary>
internal static class ComparisonTable
{
    public const string OnErrors =
        "± is one standard error. Policies meet the same trials, so differences are paired.";

    private const int MostArmsShown = 20;

    public static void Write(Comparison comparison, TextWriter output)
    {
        output.WriteLine(comparison.Setting);
        if (comparison.TuningNote is { } tuning)
            output.WriteLine(PlainText.Line(tuning));
        output.WriteLine();
        Regrets(comparison).Write(output);
        if (comparison.Sampling is { Trials: > 1 })
            output.WriteLine($"\n{OnErrors}");

        output.WriteLine();
        if (comparison.Sampling is not null)
        {
            Risks(comparison).Write(output);
            output.WriteLine();
        }

        int arms = comparison.Request.Arms.Names.Count;
        Pulls(comparison).Write(output);
        output.WriteLine();
        Endings(comparison).Write(output);
        if (arms > MostArmsShown)
            output.WriteLine($"... and {arms - MostArmsShown} more arms, which --json lists.");

        output.WriteLine();
        foreach (var curve in comparison.Curves)
            output.WriteLine(PlainText.Line($"{curve.Policy}: {Method(curve)}"));
        if (comparison.Request.Truncation is null && comparison.Curves.Any(curve => curve.Truncation is not null))
            output.WriteLine("The truncation was chosen for this horizon; a larger --truncation shows its effect.");
    }

    private static string Method(PolicyCurve curve) =>
        curve.Truncation is { } size ? $"{curve.Method} (truncation {size})" : curve.Method;

    public static TextTable Regrets(Comparison comparison)
    {
        var (curves, horizon) = (comparison.Curves, comparison.Request.Horizon);
        List<(string Heading, Func<PolicyCurve, string> Cell)> columns =
        [
            .. new[] { horizon / 10, horizon / 2, horizon }.Where(round => round > 0).Select(RoundColumn),
        ];
        if (curves.Count > 1)
            columns.Add(($"minus {curves[0].Policy}", curve => Show(curve.Difference, horizon, "+")));
        if (curves[0].Reward is not null)
        {
            columns.Add(("reward mean", curve => Show(curve.Reward!.Value.Mean)));
            columns.Add(("reward variance", curve => Show(curve.Reward!.Value.Variance)));
        }

        var table = new TextTable().TextColumn("policy");
        columns.ForEach(column => table.NumberColumn(column.Heading));
        foreach (var curve in curves)
            table.AddRow([$"{curve.Policy}", .. columns.Select(column => column.Cell(curve))]);
        return table;
    }

    private static (string, Func<PolicyCurve, string>) RoundColumn(int round) =>
        ($"round {round}", curve => Show(curve.Regret, round));

    private static TextTable Risks(Comparison comparison)
    {
        var table = new TextTable().TextColumn("a run's regret").NumberColumn("median")
            .NumberColumn("90th percentile").NumberColumn("99th percentile").NumberColumn("most pulls on a worse arm");
        foreach (var curve in comparison.Curves)
            table.AddRow([$"{curve.Policy}", .. curve.Risk!.Cells()]);
        return table;
    }

    private static TextTable Pulls(Comparison comparison)
    {
        var table = new TextTable().TextColumn(comparison.Sampling is null ? "expected pulls" : "mean pulls");
        foreach (var curve in comparison.Curves)
            table.NumberColumn($"{curve.Policy}");
        foreach (var (arm, name) in comparison.Request.Arms.Names.Take(MostArmsShown).Index())
            table.AddRow([$"arm {name}", .. comparison.Curves.Select(curve => $"{curve.Pulls[arm]:0.00}")]);
        return table;
    }

    private static TextTable Endings(Comparison comparison)
    {
        var table = new TextTable().TextColumn($"at the end (declared: P(best) >= {comparison.Request.Declare})");
        foreach (var curve in comparison.Curves)
            table.NumberColumn($"{curve.Policy}");
        var names = comparison.Request.Arms.Names.Take(MostArmsShown).Index().ToArray();
        AddRow("simple regret", end => Show(end.SimpleRegret, end.SimpleRegretError));
        foreach (var (arm, name) in names)
            AddRow($"arm {name} is declared", end => Show(end.Declared[arm], end.DeclaredError?[arm]));
        foreach (var (arm, name) in comparison.Request.Truth is null ? [] : names)
            AddRow($"bias of arm {name}'s average", end => Show(Rounded(end.Bias![arm]), end.BiasError?[arm], "+"));
        return table;

        // An exact bias of 0 is a sum whose terms cancel, but for rounding.
        double Rounded(double bias) => comparison.Sampling is null && Math.Abs(bias) < 1e-13 ? 0 : bias;

        void AddRow(string quantity, Func<Conclusions, string> cell) =>
            table.AddRow([quantity, .. comparison.Curves.Select(curve => cell(curve.Conclusions!))]);
    }

    public static string Show(RoundValues? values, int round, string plus = "") =>
        values is null ? "" : Show(values[round - 1], values.StandardErrors?[round - 1], plus);

    /// <summary>A simulated number keeps the decimals that give its standard error two digits.</summary>
    private static string Show(double value, double? standardError, string plus = "")
    {
        string sign = value > 0 ? plus : "";
        if (standardError is not { } error || !double.IsFinite(error))
            return double.IsNaN(value) ? "-" : sign + Show(value);
        if (error is < 1e-9 or > 1e9)
            return $"{sign}{Show(value)} ± {error:g2}";
        string format = $"F{(int)Math.Max(0, 1 - Math.Floor(Math.Log10(error)))}";
        return $"{sign}{value.ToString(format, null)} ± {error.ToString(format, null)}";
    }

    private static string Show(double value) =>
        Math.Abs(value) is 0 or (>= 1e-3 and < 1e9) ? $"{value:0.00000}" : $"{value:0.0000e0}";
}
