using R2Bandit.Cli.Output.Charts;
using R2Bandit.Cli.Output.Comparisons;
using R2Bandit.Cli.Text;

namespace R2Bandit.Cli.Reproduction.Study;

/// <summary>
/// R2 against IDS with no sampling, where all that is open is whether R2's truncation is large enough.
/// </summary>
internal static class ExactStudy
{
    /// <summary>The fractions of the horizon at which the optimum is computed.</summary>
    private static readonly double[] Fractions = [0.1, 0.25, 0.5, 0.75, 1];

    public static Section TwoArms(PaperRunner runner) => Compute(
        runner, "two uniform Bernoulli arms", PaperRunner.Uniform(2), runner.Sizes.ExactRounds,
        runner.Sizes.ExactTruncations);

    public static Section ThreeArms(PaperRunner runner) => Compute(
        runner, "three uniform Bernoulli arms", PaperRunner.Uniform(3), runner.Sizes.ThreeArmRounds,
        runner.Sizes.ThreeArmTruncations);

    private static Section Compute(
        PaperRunner runner, string setting, Belief[] arms, int rounds, IReadOnlyList<int> truncations)
    {
        var others = runner.Exact(arms, PolicyComparison.Policies[1..], rounds);
        PolicyCurve[] r2s =
            [.. truncations.Select(truncation => runner.Exact(arms, [Policy.R2], rounds, truncation)[0])];
        var (r2, ids, thompson) = (r2s[^1], others[0], others[1]);
        int[] horizons = [.. Fractions.Select(fraction => (int)(fraction * rounds)).Where(horizon => horizon > 2)];
        double[] floor = Array.ConvertAll(horizons, horizon => runner.LeastRegret(arms, horizon));

        var own = new RegretWithMargin(r2.Total, TruncationError(r2s[^2], r2));
        RegretWithMargin Behind(PolicyCurve curve) => own with { Value = curve.Total - r2.Total };
        var pair = new PolicyComparison($"{setting} (exact)", rounds, own, Behind(ids), Behind(thompson));
        var regret = RegretChart.Draw("Cumulative regret", [r2, ids, thompson], Wording.PaperName);
        var optimum = new Dots(
            "Optimum for each horizon", Palette.OfPolicy("optimal"), [.. horizons.Select(t => (double)t)], floor);
        var figure = new Figure(
            $"Exact regret on {setting}",
            $"No sampling. Left: R2 at truncation M̄ = {r2.Truncation}. Each dot is the least regret possible when "
            + "that horizon is known in advance. Right: below zero, IDS is ahead.",
            regret with { X = regret.X with { Maximum = null }, Marks = [.. regret.Marks, optimum] },
            Differences(ids, r2s));
        string aboveFloor = $"R2 is {Wording.Percent((r2.Total / floor[^1]) - 1)} above the known-horizon optimum, IDS "
            + $"{Wording.Percent((ids.Total / floor[^1]) - 1)} "
            + $"and TS {Wording.Percent((thompson.Total / floor[^1]) - 1)}.";
        return new Section(figure, [$"{pair.Describe()} {Lead(ids, r2)} {aboveFloor}", Sufficiency(r2s, pair.Ids)])
        {
            Comparisons = [pair],
            Tables = [Checkpoints(horizons, floor, [r2, ids, thompson])],
        };
    }

    /// <summary>
    /// How far a larger truncation M̄ could still move the regret: the error that remains if it falls like 1/M̄, or the
    /// change between the two truncations if that is more.
    /// </summary>
    private static double TruncationError(PolicyCurve coarse, PolicyCurve fine)
    {
        double ratio = (double)fine.Truncation!.Value / coarse.Truncation!.Value;
        return Math.Abs(fine.Total - coarse.Total) * Math.Max(1, 1 / (ratio - 1));
    }

    private static string Sufficiency(PolicyCurve[] r2s, RegretWithMargin gap)
    {
        string totals = Wording.List(r2s.Select(curve => $"{curve.Total:0.00000} at M̄ = {curve.Truncation}"));
        string verdict = gap.IsClear
            ? $"The gap to IDS is {Math.Abs(gap.Value) / gap.Margin:N0} times that, so the truncation is large enough."
            : "The gap to IDS is smaller than that, so a larger truncation is needed to call it.";
        return $"R2's regret is {totals}. The margin estimates what a larger M̄ could still change: the last step, or "
            + $"what would remain if the error fell like 1/M̄, whichever is more. {verdict}";
    }

    private static string Lead(PolicyCurve ids, PolicyCurve r2)
    {
        const double Rounding = 1e-12;
        double[] gaps = [.. RoundValues.Between(ids.Regret, r2.Regret)];
        int lastBehind = Array.FindLastIndex(gaps, gap => gap * Math.Sign(gaps[^1]) <= Rounding);
        return lastBehind == gaps.Length - 1
            ? "The two end level."
            : $"{(gaps[^1] < 0 ? "IDS" : "R2")} leads the other in every round from {lastBehind + 2} on.";
    }

    private static Chart Differences(PolicyCurve ids, PolicyCurve[] r2s)
    {
        double[] rounds = [.. Enumerable.Range(1, ids.Regret.Count).Select(round => (double)round)];
        var curves = r2s.Select((r2, at) => new Curve(
            $"M̄ = {r2.Truncation}",
            at == r2s.Length - 1 ? Palette.Ink : Palette.Grey with { Dash = Dash.Dashed + at },
            rounds, RoundValues.Between(ids.Regret, r2.Regret)));
        return new Chart(
            "IDS minus R2, for each truncation of R2", new ChartAxis("Round", 0) { Whole = true },
            new ChartAxis("Difference in regret"), [new Rule(null, Y: 0), .. curves]);
    }

    private static Table Checkpoints(int[] horizons, double[] floor, PolicyCurve[] curves) => new(
        "Exact regret",
        ["Rounds", "Optimum", .. curves.Select(curve => Wording.PaperName(curve.Policy))],
        [
            .. horizons.Zip(floor, (round, least) => (string[])
                [$"{round}", $"{least:0.0000}", .. curves.Select(curve => $"{curve.Regret[round - 1]:0.0000}")]),
        ]);
}
