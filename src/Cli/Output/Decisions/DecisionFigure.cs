using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using R2Bandit.Cli.Output.Charts;

namespace R2Bandit.Cli.Output.Decisions;

/// <summary>Draws the arms' posteriors beside the split.</summary>
internal static class DecisionFigure
{
    private const int MostArms = 10;
    private const int Points = 161;
    private const double Tail = 2e-4;

    public static string Render(DecisionReport report)
    {
        var all = report.Decision.Arms;
        var leading = all.OrderByDescending(arm => (arm.Allocation, arm.ProbabilityBest)).Take(MostArms).ToHashSet();
        ArmDecision[] drawn = [.. all.Where(leading.Contains)];
        string choice = all.Count > MostArms ? $" Drawn: the {MostArms} largest shares of {all.Count}." : "";
        return SvgFigure.Render(
            $"{report.Model} {report.Plan}{choice}",
            Posteriors(report, drawn),
            Split(report, drawn, [.. all.Except(leading)]));
    }

    private static Chart Posteriors(DecisionReport report, ArmDecision[] arms)
    {
        // An arm without data is so wide that it would squeeze the others into spikes.
        var framed = arms.Where(arm => arm.Data.Trials > 0 || arms.All(other => other.Data.Trials == 0)).ToList();
        double low = framed.Min(arm => Posterior.Quantile(arm.Posterior, Tail));
        double high = framed.Max(arm => Posterior.Quantile(arm.Posterior, 1 - Tail));
        string title = report.IsBinary ? $"{report.Outcome}, as a rate" : $"{report.Outcome}, on average";
        return new Chart(
            "What the data say about each arm",
            new ChartAxis(title, low, high) { Percent = report.IsBinary },
            new ChartAxis("Posterior density", 0),
            [.. arms.SelectMany((arm, index) => Density(arm, Palette.Nth(index), low, high))]);
    }

    private static Mark[] Density(ArmDecision arm, Stroke stroke, double low, double high)
    {
        var belief = arm.Posterior;
        double[] x = Generate.LinearSpaced(
            Points,
            Math.Clamp(Posterior.Quantile(belief, Tail), low, high),
            Math.Clamp(Posterior.Quantile(belief, 1 - Tail), low, high));
        double[] y = Array.ConvertAll(x, at => Density(belief, at));
        return [new ShadedArea(null, stroke, x, new double[Points], y), new Curve(arm.Data.Name, stroke, x, y)];
    }

    private static double Density(Belief belief, double at)
    {
        // Past this many events a belief looks Gaussian, and its own density loses its digits.
        const double ManyCounts = 1e9;
        double sd = Math.Sqrt(belief.Variance), leastShape = double.MinNumber(belief.Alpha, belief.Beta);
        // A shape below 1 has a pole at the edge, which is cut off a little before it.
        double margin = leastShape < 1 ? sd / 20 : 1e-16;
        return (leastShape > ManyCounts ? BeliefKind.Gaussian : belief.Kind) switch
        {
            BeliefKind.Gaussian or BeliefKind.Known or BeliefKind.Marginal => Normal.PDF(belief.Mean, sd, at),
            BeliefKind.Beta => Math.Exp(Beta.PDFLn(belief.Alpha, belief.Beta, Math.Clamp(at, margin, 1 - margin))),
            BeliefKind.Gamma => Math.Exp(Gamma.PDFLn(belief.Alpha, belief.Count, Math.Max(at, margin))),
        };
    }

    private static Chart Split(DecisionReport report, ArmDecision[] arms, ArmDecision[] others)
    {
        List<Bar> bars = [.. arms.Select((arm, index) => BarOf(arm.Data.Name, Palette.Nth(index), arm))];
        if (others.Length > 0)
            bars.Add(BarOf($"{others.Length} more", Palette.Guide, others));
        string title = report.Options.Batch is { } batch ? $"The split of the next {batch:N0}" : "The next single pull";
        return Chart.OfBars(title, new ChartAxis("Allocation", 0) { Percent = true }, bars);
    }

    private static Bar BarOf(string name, Stroke stroke, params ArmDecision[] arms)
    {
        double share = arms.Sum(arm => arm.Allocation);
        string caption = arms[0].Next is null ? DecisionReport.Percent(share) : $"{arms.Sum(arm => arm.Next):N0}";
        return new Bar(name, share, caption, stroke);
    }
}
