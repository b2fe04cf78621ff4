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

        output.WriteLine(report.Source);
        output.WriteLine(report.Model);
        if ((report.Within is null ? report.Decision.WithinPeriods ? "periods" : null : "segments") is { } parts)
            output.WriteLine($"Arms are compared within {parts}: means and intervals are for the average base rate.");
        if (report.Decision.ModelFits == false)
            output.WriteLine("The model does not fit the periods, so the intervals and probabilities are widened.");
        output.WriteLine();
        table.Write(output);
        output.WriteLine();
        if (report.Options.Control is { } control)
            WriteLifts(report, control, output);
        if (report.Decision.SplitFits is { } fits)
            output.WriteLine($"The split of the trials {(fits ? "fits" : "does not fit")} the planned one.");
        output.WriteLine(PlainText.Line(report.Plan));
        if (report.Decision.CommitLoss is { } loss)
            WriteCommitment(report, loss, output);
        ArmDecision[] idle = [.. arms.Where(arm => arm.ProbabilityBest > StillPlausible && GetsNothing(arm))];
        if (idle.Length > 0 && report.Decision.WorthTesting != false)
            output.WriteLine(WhyNothing(idle, report.Decision.CommitLoss is null ? Policy.Ids : Policy.NearOptimal));
        if (report.Options.Batch is null)
            output.WriteLine("If you will not look at the data after every pull, plan the whole batch with --batch B.");
    }

    private static void WriteLifts(DecisionReport report, string control, TextWriter output)
    {
        var arms = report.Decision.Arms;
        var table = new TextTable().TextColumn($"against {Wording.Quote(control)}").NumberColumn("lift")
            .NumberColumn(IntervalHeading(report)).NumberColumn("P(better)");
        foreach (var (arm, name) in arms.Zip(Names(arms)))
        {
            if (arm.ProbabilityBeatsControl is { } beats)
            {
                string interval = arm.LiftInterval is var (low, high) ? $"{Signed(low)} to {Signed(high)}" : "-";
                table.AddRow(name, Signed(arm.Lift), interval, DecisionReport.Percent(beats, canBeCertain: false));
            }
        }

        table.Write(output);
        output.WriteLine();

        static string Signed(double? lift) => lift is { } value && double.IsFinite(value)
            ? $"{100 * value:+#,0.00;-#,0.00}%"
            : "-";
    }

    private static string IntervalHeading(DecisionReport report) => $"{100 * report.Options.Level:G6}% interval";

    private static void WriteCommitment(DecisionReport report, double loss, TextWriter output)
    {
        string leader = Wording.Quote(report.Decision.Arms.MinBy(arm => arm.ExpectedLoss)!.Data.Name);
        string amount = loss is >= 100 and < 1e15 ? $"{loss:N0}" : $"{loss:G3}";
        var (horizon, step) = (report.Options.Horizon, report.Options.Batch > 1 ? "batch" : "pull");
        output.WriteLine(
            $"Committing now to {leader} has an expected loss of {amount} over the horizon of {horizon:N0}, "
            + $"counted in {(report.IsBinary ? "successes" : "the outcome's units")}.");
        output.WriteLine(
            report.Decision.WorthTesting == true ? $"More testing is worth it: decide again after this {step}."
            : horizon == (report.Options.Batch ?? 1) ? $"This is the last {step}, so more testing is not worth it."
            : horizon == 1 + (report.Options.Batch ?? 1)
                ? $"Only one pull is left after this {step}, so more testing is not worth it."
            : $"More testing is not worth it: the remaining traffic can go to {leader}.");
    }

    private static bool GetsNothing(ArmDecision arm) =>
        arm.Next is { } pulls ? pulls == 0 && arm.Allocation < RealShare : arm.Allocation < DecisionReport.LeastShown;

    private static string WhyNothing(ArmDecision[] idle, Policy toGuard) =>
        $"{Wording.QuoteAll(idle.Select(arm => arm.Data.Name), 3)} may be best but "
        + $"{(idle.Length == 1 ? "gets" : "get")} nothing, since the policy expects more from other arms for now. "
        + $"To hedge, use --floor or --policy {toGuard.Guarded(0.5)}.";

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
        bool isAdjusted = report.Decision is { WithinPeriods: true } or { ModelFits: false }
            || report.Within is not null;
        if (!report.IsBinary && (hasPrior || isAdjusted))
            yield return ("observed mean", arm => amount(arm.Data.Mean));
        if (!report.IsBinary)
            yield return ("observed sd", arm => amount(arm.Data.StandardDeviation));
        yield return ("mean", arm => amount(arm.Posterior.Mean));
        yield return (IntervalHeading(report), arm => $"{amount(arm.Interval.Low)} to {amount(arm.Interval.High)}");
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
