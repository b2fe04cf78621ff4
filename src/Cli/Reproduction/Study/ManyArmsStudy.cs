using R2Bandit.Cli.Output.Charts;
using R2Bandit.Cli.Text;

namespace R2Bandit.Cli.Reproduction.Study;

/// <summary>As arms are added: how many improvement steps TS needs, and whether R2 leaves IDS.</summary>
internal static class ManyArmsStudy
{
    private const int MostSteps = 3, IdsAt = MostSteps + 1, R2At = MostSteps + 2;

    /// <summary>The trials of a comparison, as a multiple of the usual ones over the number of arms.</summary>
    private const double TrialsFactor = 2;

    public static Section Compute(PaperRunner runner)
    {
        var (counts, rounds) = (runner.Sizes.ArmCounts, runner.Sizes.SimulatedRounds / 10);
        Policy[] policies =
            [.. Enumerable.Range(0, MostSteps + 1).Select(Policy.ThompsonSampling.Improved), Policy.Ids, Policy.R2];
        var values = counts.Select(count => runner.Solve(PaperRunner.Uniform(count), policies)).ToArray();
        var comparisons = counts.Select(count => SimulatedStudy.At(
            $"{count} uniform Bernoulli arms",
            runner.Simulate(
                PaperRunner.Uniform(count), PolicyComparison.Policies, rounds,
                (int)(TrialsFactor * runner.Sizes.Trials / count)),
            rounds)).ToArray();

        var figure = new Figure(
            "Improvement steps, and R2 against IDS, on more arms",
            "Uniform Bernoulli arms. Beyond two arms the policies and their values are approximate, which can move a "
            + "point on the left by several percent. Right: the band is "
            + $"{RegretWithMargin.StandardErrors} standard errors, and below zero IDS is ahead.",
            GapChart(counts, values), DifferenceChart(counts, comparisons, rounds));
        return new Section(figure, [Steps(counts, values), Distinction(counts, values, comparisons)])
        {
            Tables = [ValueTable(counts, policies, values), PolicyComparison.Tabulate("Regret", comparisons)],
        };
    }

    /// <summary>The part of the gap in V between TS and R2 that some steps close.</summary>
    private static double Closed(IReadOnlyList<PolicyResult> values, int steps) =>
        ((values[0].Value - values[steps].Value) / (values[0].Value - values[R2At].Value))!.Value;

    private static bool Differ(PolicyResult one, PolicyResult other) =>
        Math.Abs((one.Value - other.Value)!.Value) > one.ValueError + other.ValueError;

    private static string Steps(IReadOnlyList<int> counts, IReadOnlyList<PolicyResult>[] values)
    {
        string Needed(IReadOnlyList<PolicyResult> row) =>
            Enumerable.Range(1, MostSteps).FirstOrDefault(steps => Closed(row, steps) >= 0.95) is > 0 and var needed
                ? $"{needed}"
                : $"over {MostSteps}";
        return $"On {Wording.List(counts.Select(count => $"{count}"))} arms, one step closes "
            + $"{Wording.List(values.Select(row => $"{Closed(row, 1):0%}"))} of the gap in V between TS and R2. "
            + $"The steps that close 95% of it are {Wording.List(values.Select(Needed))}.";
    }

    private static string Distinction(
        IReadOnlyList<int> counts, IReadOnlyList<PolicyResult>[] values, PolicyComparison[] comparisons)
    {
        string Where(Func<int, bool> holds) =>
            Enumerable.Range(0, counts.Count).Where(holds).Select(at => $"{counts[at]}").ToArray() is [_, ..] some
                ? $"on {Wording.List(some)} arms"
                : "nowhere";
        return "The V of R2 and of IDS differ by more than their errors "
            + $"{Where(at => Differ(values[at][IdsAt], values[at][R2At]))}. "
            + $"In regret, IDS is clearly ahead {Where(at => comparisons[at].Ids.IsBelowZero)}, "
            + $"and R2 {Where(at => comparisons[at].Ids.IsAboveZero)}.";
    }

    private static Chart GapChart(IReadOnlyList<int> counts, IReadOnlyList<PolicyResult>[] values) => new(
        "The gap from TS to R2 that is closed", new ChartAxis("Improvement steps") { Whole = true },
        new ChartAxis("Part of the gap in V") { Percent = true },
        [
            .. counts.Select((count, at) => new Curve(
                $"{count} arms", Palette.Nth(at), [.. Enumerable.Range(1, MostSteps).Select(steps => (double)steps)],
                [.. Enumerable.Range(1, MostSteps).Select(steps => Closed(values[at], steps))]) { Markers = true }),
        ]);

    private static Chart DifferenceChart(IReadOnlyList<int> counts, PolicyComparison[] comparisons, int rounds)
    {
        double[] x = [.. counts.Select(count => (double)count)];
        double[] Shifted(int margins) =>
            Array.ConvertAll(comparisons, pair => (pair.Ids.Value + margins * pair.Ids.Margin) / pair.R2.Value);
        return new Chart(
            $"IDS minus R2, after {rounds:N0} rounds", new ChartAxis("Arms") { Whole = true },
            new ChartAxis("Part of R2's regret") { Percent = true },
            [
                new Rule(null, Y: 0), new Curve("IDS − R2", Palette.Ink, x, Shifted(0)) { Markers = true },
                new ShadedArea("IDS − R2", Palette.Ink, x, Shifted(-1), Shifted(1)),
            ]);
    }

    private static Table ValueTable(
        IReadOnlyList<int> counts, Policy[] policies, IReadOnlyList<PolicyResult>[] values) => new(
        "Squared regret V",
        ["Arms", .. policies.Select(Wording.PaperName)],
        [
            .. counts.Zip(values, (count, row) => (string[])
                [$"{count}", .. row.Select(one => $"{new RegretWithMargin(one.Value!.Value, one.ValueError!.Value)}")]),
        ]);
}
