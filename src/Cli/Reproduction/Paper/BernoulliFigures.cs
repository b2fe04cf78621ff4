using R2Bandit.Cli.Output.Charts;
using R2Bandit.Cli.Output.Comparisons;
using R2Bandit.Cli.Text;

namespace R2Bandit.Cli.Reproduction.Paper;

/// <summary>Figures 5 to 7: pairs of policies on two Bernoulli arms, by exact regret and by regularizer.</summary>
internal static class BernoulliFigures
{
    private const int Truncation = 80;
    private const int Rounds = Truncation / 4;
    private const string RoundFigure = "Half a unit in the paper's one significant digit.";
    private const string ByEye = "The paper judges by eye; 2% of the height is about two line widths.";
    private const double LineWidths = 0.02;

    private static readonly Policy Thompson = Policy.ThompsonSampling;
    private static readonly double[] Shapes = [1, 2, 3, 4, 5, 6, 7];
    private static readonly int[] SmallerTruncations = [20, 40, 60];

    public static Section ThompsonAndR2(PaperRunner runner)
    {
        var curves = Exact(runner, Thompson, Policy.R2);
        var smaller = Array.ConvertAll(
            SmallerTruncations, limit => runner.Exact(PaperRunner.Uniform(2), [Policy.R2], limit / 4, limit)[0]);
        double saved = 1 - (curves[1].Total / curves[0].Total);
        double drift = smaller.Max(curve => LargestGap(curve, curves[1]));
        double leaderShare = runner.Solve(ArmsAt(Shapes[^1]), [Policy.R2], Truncation)[0].Allocation[0];
        var figure = Pair(runner, "Thompson Sampling against R2", curves);
        Mark[] marks = [.. figure.Left.Marks, .. smaller.Append(curves[1]).SelectMany(UpToQuarter)];
        string finding =
            $"After {Rounds} rounds R2 has lost {curves[1].Total:0.0000} and TS {curves[0].Total:0.0000}, a saving of "
            + $"{Wording.Percent(saved)}. The smaller truncations stay within {Wording.Percent(drift)} of the curve "
            + $"for M̄ = {Truncation}. At k = {Shapes[^1]} R2 gives the leading arm {Wording.Percent(leaderShare)} of "
            + "the pulls.";
        var left = figure.Left with { X = new ChartAxis("Round", 0, Rounds + 1), Marks = marks };
        string caption = $"{figure.Caption} Each truncation plays M̄/4 rounds, up to its dot.";
        return new Section(figure with { Left = left, Caption = caption }, [finding])
        {
            Claims =
            [
                new("r2-regret-reduction", $"Share of TS's regret that R2 saves in {Rounds} rounds", [0.3], [saved],
                    0.05, RoundFigure),
                new("truncations-aligned", "Largest relative gap between R2's curves for different M̄", [0], [drift],
                    LineWidths, ByEye),
                new("r2-greedy-without-tension", "R2's share for arm 1 at Beta(5,4) × Beta(7,7)", [1], [leaderShare],
                    1e-9, "The figure is exact; this allows for rounding."),
            ],
        };
    }

    public static Section IdsAndR2(PaperRunner runner)
    {
        var curves = Exact(runner, Policy.R2, Policy.Ids);
        var (r2, ids) = (curves[0], curves[1]);
        double gap = LargestGap(ids, r2);
        string finding =
            $"The curves are never more than {Wording.Percent(gap)} apart. With no sampling noise the gap can be read: "
            + $"after {Rounds} rounds IDS has lost {ids.Total:0.0000} and R2 {r2.Total:0.0000}, so "
            + $"{(ids.Total < r2.Total ? "IDS" : "R2")} is ahead.";
        var claim = new Claim(
            "ids-level-with-r2", $"Largest relative gap between IDS and R2 in {Rounds} rounds", [0], [gap], LineWidths,
            ByEye);
        var figure = Pair(runner, "Information-directed sampling against R2", curves);
        return new Section(figure, [finding]) { Claims = [claim] };
    }

    public static Section Improvement(PaperRunner runner)
    {
        var curves = Exact(runner, Thompson, Thompson.Improved(), Policy.R2);
        double closed = (curves[0].Total - curves[1].Total) / (curves[0].Total - curves[2].Total);
        string finding =
            $"One improvement step takes the regret over {Rounds} rounds from {curves[0].Total:0.0000} to "
            + $"{curves[1].Total:0.0000}, which is {Wording.Percent(closed)} of the way to R2's "
            + $"{curves[2].Total:0.0000}.";
        var claim = new Claim(
            "one-step-closes-gap", $"Share of the gap from TS to R2 that TS+1 closes in {Rounds} rounds", [0.9],
            [closed], 0.05, RoundFigure);
        var figure = Pair(runner, "Thompson Sampling before and after one improvement step", curves[..2]);
        return new Section(figure, [finding]) { Claims = [claim] };
    }

    private static PolicyCurve[] Exact(PaperRunner runner, params Policy[] policies) =>
        runner.Exact(PaperRunner.Uniform(2), policies, Rounds, Truncation);

    private static Belief[] ArmsAt(double shape) => [Belief.FromBeta(5, 4), Belief.FromBeta(shape, shape)];

    private static double LargestGap(PolicyCurve curve, PolicyCurve reference) =>
        curve.Regret.Zip(reference.Regret, (one, other) => Math.Abs((one / other) - 1)).Max();

    private static Figure Pair(PaperRunner runner, string title, PolicyCurve[] curves)
    {
        var policies = Array.ConvertAll(curves, curve => curve.Policy);
        var solutions = Array.ConvertAll(Shapes, shape => runner.Solve(ArmsAt(shape), policies, Truncation));
        var regularizers = policies.Select((policy, at) =>
            RegularizerCurve.Of(policy, Shapes, solutions.Select(results => results[at])) with { Markers = true });
        return new Figure(
            title,
            $"Two Bernoulli arms, truncation M̄ = {Truncation}. Left: uniform priors; the curves are exact, where the "
            + "paper averages 200,000 trials. Right: the trailing arm is better known as k grows.",
            RegretChart.Draw("Cumulative regret", curves, Wording.PaperName),
            new Chart(
                "Regularizers at Beta(5,4) × Beta(k,k)", new ChartAxis("k") { Whole = true },
                new ChartAxis("Regularizer ν"), [.. regularizers]));
    }

    /// <summary>These curves lie on top of each other, so a labelled dot marks the end of each.</summary>
    private static IEnumerable<Mark> UpToQuarter(PolicyCurve curve)
    {
        var (name, end) = ($"M̄ = {curve.Truncation}", curve.Regret.Count);
        var line = RegretChart.Marks(curve, $"R2, {name}").Single();
        return
        [
            line with { InLegend = false },
            new Dots(line.Label, line.Stroke, [end], [curve.Total]) { InLegend = false },
            new Note(name, end == Rounds ? end - 0.8 : end + 0.8, curve.Total - 0.04, Side.Below),
        ];
    }
}
