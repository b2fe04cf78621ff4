using System.Globalization;
using R2Bandit.Cli.Text;

namespace R2Bandit.Cli.Output.Decisions;

/// <summary>A decision as a table for the terminal.</summary>
internal static class DecisionTable
{
    private const int LongestName = 48;

    /// <summary>With a P(best) above this, a reader expects an arm to get some traffic.</summary>
    private const double StillPlausible = 0.05;

    /// <summary>An arm with this share that gets no pull of a small batch has only lost in the rounding.</summary>
    private const double RealShare = 0.005;

    public static void Write(DecisionReport report, TextWriter output)
    {
        var arms = report.Decision.Arms;
        var columns = Columns(report).ToList();
        var table = new TextTable().TextColumn("arm");
        columns.ForEach(column => table.NumberColumn(column.Heading));
        foreach (var (arm, name) in arms.Zip(Names(arms)))
            table.AddRow([name, .. columns.Select(column => column.Cell(arm))]);

        output.WriteLine(report.Experiment.Source);
        output.WriteLine(report.Model);
        if (report.Decision.WithinPeriods)
            output.WriteLine("Arms are compared within periods: means and intervals are for the average base rate.");
        output.WriteLine();
        table.Write(output);
        output.WriteLine();
        output.WriteLine(PlainText.Line(report.Plan));
        if (arms.Where(arm => arm.ProbabilityBest > StillPlausible && GetsNothing(arm)).ToArray() is [_, ..] idle)
            output.WriteLine(WhyNothing(idle));
        if (report.Options.Batch is null)
            output.WriteLine("If you will not look at the data after every pull, plan the whole batch with --batch B.");
    }

    private static bool GetsNothing(ArmDecision arm) =>
        arm.Next is { } pulls ? pulls == 0 && arm.Allocation < RealShare : arm.Allocation < DecisionReport.LeastShown;

    private static string WhyNothing(ArmDecision[] idle) =>
        $"{Wording.QuoteAll(idle.Select(arm => arm.Data.Name), 3)} may be best but "
        + $"{(idle.Length == 1 ? "gets" : "get")} nothing, since the policy expects more from other arms for now. "
        + "To hedge, use --floor or --policy guard:0.5:ids.";

    /// <summary>Long names are cut short, unless that would make two of them alike.</summary>
    private static IEnumerable<string> Names(IReadOnlyList<ArmDecision> arms)
    {
        string[] shortened = [.. arms.Select(arm => Wording.Shorten(arm.Data.Name, LongestName))];
        return shortened.Distinct().Count() == arms.Count ? shortened : arms.Select(arm => arm.Data.Name);
    }

    private static IEnumerable<(string Heading, Func<ArmDecision, string> Cell)> Columns(DecisionReport report)
    {
        var amount = AmountFormat(report);
        yield return ("trials", arm => $"{arm.Data.Trials:N0}");
        if (report.IsBinary)
            yield return ("successes", arm => $"{arm.Data.FractionalSuccesses:#,0.##}");
        bool hasPrior = report.Options.Prior is not null || report.Options.ArmPriors is not null;
        if (!report.IsBinary && (hasPrior || report.Decision.WithinPeriods))
            yield return ("observed mean", arm => amount(arm.Data.Mean));
        if (!report.IsBinary)
            yield return ("observed sd", arm => amount(arm.Data.StandardDeviation));
        yield return ("mean", arm => amount(arm.Posterior.Mean));
        yield return ("95% interval", arm => $"{amount(arm.Interval.Low)} to {amount(arm.Interval.High)}");
        yield return ("P(best)", arm => DecisionReport.Percent(arm.ProbabilityBest, canBeCertain: false));
        yield return ("expected loss", arm => amount(arm.ExpectedLoss));
        bool isPure = report.Decision.Arms.Count(arm => arm.Allocation > 0) == 1;
        yield return ("allocation", arm => DecisionReport.Percent(arm.Allocation, isPure || arm.Allocation == 0));
        if (report.Options.Batch is not null)
            yield return ("next", arm => $"{arm.Next:N0}");
    }

    /// <summary>Enough decimals to show three digits of the narrowest interval's width.</summary>
    private static Func<double, string> AmountFormat(DecisionReport report)
    {
        var (scale, unit) = report.IsBinary ? (100, "%") : (1, "");
        double narrowest = scale * report.Decision.Arms.Min(arm => 4 * Math.Sqrt(arm.Posterior.Variance));
        double decimals = 2 - Math.Floor(Math.Log10(narrowest));
        string format = decimals is < -9 or > 12 ? "G6" : $"N{Math.Max(0, decimals)}";
        return value =>
            double.IsNaN(value) ? "-" : (scale * value).ToString(format, CultureInfo.InvariantCulture) + unit;
    }
}
