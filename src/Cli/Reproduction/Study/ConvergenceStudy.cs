using MathNet.Numerics;
using R2Bandit.Cli.Output.Charts;
using R2Bandit.Cli.Text;

namespace R2Bandit.Cli.Reproduction.Study;

/// <summary>How the squared regret V settles as the truncation grows, and as Thompson Sampling is improved.</summary>
internal static class ConvergenceStudy
{
    private const int PaperTruncation = 80;
    private const int MostSteps = 6;

    public static Section Compute(PaperRunner runner)
    {
        var truncations = runner.Sizes.ValueTruncations;
        double[][] values =
            [.. truncations.Select(truncation => Values(runner, PolicyComparison.Policies, truncation))];
        var limits = runner.Solve(PaperRunner.Uniform(2), PolicyComparison.Policies);
        Policy[] improved = [.. Enumerable.Range(0, MostSteps + 1).Select(Policy.ThompsonSampling.Improved)];
        double[] stepValues = Values(runner, [.. improved, Policy.R2, Policy.Ids], PaperTruncation);
        double[] excesses = Array.ConvertAll(stepValues, value => (value / stepValues[MostSteps + 1]) - 1);
        var (stepExcesses, idsExcess) = (excesses[..(MostSteps + 1)], excesses[^1]);

        var figure = new Figure(
            "How the squared regret converges",
            "Two uniform Bernoulli arms. Left: the dotted lines are the estimated untruncated values. "
            + $"Right: at truncation M̄ = {PaperTruncation}.",
            ValueChart(truncations, values, limits), StepChart(stepExcesses, idsExcess));
        string[] findings =
        [
            Shortfall(truncations, values, limits[0], stepValues[MostSteps + 1]), StepsNeeded(stepExcesses, idsExcess),
        ];
        return new Section(figure, findings)
        {
            Tables = [ValueTable(truncations, values, limits), StepTable(improved, stepValues, stepExcesses)],
        };
    }

    private static double[] Values(PaperRunner runner, Policy[] policies, int truncation) =>
        [.. runner.Solve(PaperRunner.Uniform(2), policies, truncation).Select(result => result.Value!.Value)];

    private static string Shortfall(IReadOnlyList<int> truncations, double[][] values, PolicyResult r2, double inPaper)
    {
        double limit = r2.Value!.Value;
        double order = Math.Log((limit - values[^2][0]) / (limit - values[^1][0]))
            / Math.Log((double)truncations[^1] / truncations[^2]);
        return $"R2's untruncated V is {limit:0.0000} ± {r2.ValueError:0.0e0}. "
            + $"The paper's M̄ = {PaperTruncation} gives {inPaper:0.0000}, which is "
            + $"{Wording.Percent(1 - (inPaper / limit))} low, so √(V·T) from a truncated V is no guarantee. "
            + $"From M̄ = {truncations[^2]} to {truncations[^1]} the shortfall falls like M̄ to the power "
            + Wording.Minus($"{-order:0.00}.");
    }

    private static string StepsNeeded(double[] excesses, double idsExcess)
    {
        string Steps(double target) => Array.FindIndex(excesses, excess => excess <= target) is >= 0 and var steps
            ? Wording.Count(steps, "step")
            : $"more than {MostSteps} steps";
        return $"Thompson Sampling's V is {Wording.Percent(excesses[0])} above R2's. "
            + "Improvement brings it within 5% in "
            + $"{Steps(0.05)}, within 1% in {Steps(0.01)} and within 0.1% in {Steps(0.001)}. IDS is "
            + $"{Wording.Percent(idsExcess)} above R2; matching that takes {Steps(idsExcess)}.";
    }

    private static Chart ValueChart(
        IReadOnlyList<int> truncations, double[][] values, IReadOnlyList<PolicyResult> limits)
    {
        double[] x = [.. truncations.Select(truncation => (double)truncation)];
        var marks = limits.SelectMany((limit, at) =>
        {
            var (name, stroke) = (Wording.PaperName(limit.Policy), Palette.OfPolicy(limit.Policy.Name));
            var (faint, level) = (Palette.Guide with { Colour = stroke.Colour }, limit.Value!.Value);
            return (Mark[])
            [
                new Curve(name, stroke, x, [.. values.Select(row => row[at])]) { Markers = true },
                new Curve($"{name}, untruncated", faint, [x[0], x[^1]], [level, level]) { InLegend = false },
            ];
        });
        var axis = new ChartAxis("Truncation M̄ (log scale)") { Logarithmic = true };
        return new Chart("V by truncation", axis, new ChartAxis("Squared regret V"), [.. marks]);
    }

    private static Chart StepChart(double[] excesses, double idsExcess) => new(
        "V above R2's, by improvement steps",
        new ChartAxis("Steps n") { Whole = true },
        new ChartAxis("Excess over R2") { Logarithmic = true, Percent = true },
        [
            new Curve("TS+n", Palette.OfPolicy("ts+1"), Generate.LinearRange(0, MostSteps), excesses)
            {
                Markers = true,
            },
            new Dots("TS", Palette.OfPolicy("ts"), [0], [excesses[0]]),
            new Curve("IDS", Palette.OfPolicy("ids"), [0, MostSteps], [idsExcess, idsExcess]),
        ]);

    private static Table ValueTable(
        IReadOnlyList<int> truncations, double[][] values, IReadOnlyList<PolicyResult> limits) => new(
        "Squared regret V",
        ["M̄", .. limits.Select(limit => Wording.PaperName(limit.Policy))],
        [
            .. truncations.Zip(values, (size, row) =>
                (string[])[$"{size}", .. row.Select(value => $"{value:0.00000}")]),
            ["none (estimate)", .. limits.Select(limit => $"{limit.Value:0.0000}")],
        ]);

    private static Table StepTable(Policy[] improved, double[] values, double[] excesses) => new(
        $"Improvement at M̄ = {PaperTruncation}",
        ["Policy", "V", "Above R2"],
        [
            .. improved.Select((policy, n) =>
                (string[])[Wording.PaperName(policy), $"{values[n]:0.000000}", Wording.Percent(excesses[n])]),
        ]);
}
