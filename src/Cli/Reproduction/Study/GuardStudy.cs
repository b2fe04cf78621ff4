using R2Bandit.Cli.Output.Charts;
using R2Bandit.Cli.Output.Comparisons;
using R2Bandit.Cli.Text;

namespace R2Bandit.Cli.Reproduction.Study;

/// <summary>What a guard on IDS costs on average, and what it saves in the worst runs.</summary>
internal static class GuardStudy
{
    private const int TrialsFactor = 10;
    private static readonly double[] Weights = [0, 0.1, 0.25, 0.5, 0.75, 1];
    private static readonly double[] HardTruth = [0.9, 0.99];

    public static Section Compute(PaperRunner runner)
    {
        // An odd horizon, so that one arm always has the most pulls.
        var (rounds, trials) = (runner.Sizes.ExactRounds + 1, TrialsFactor * runner.Sizes.Trials);
        var policies = Array.ConvertAll(Weights, Policy.Ids.Guarded);
        var usual = runner.Simulate(PaperRunner.Uniform(2), policies, rounds, trials);
        var hard = runner.Simulate(PaperRunner.Uniform(2), policies, rounds, trials, HardTruth);
        string hardSetting = $"true means {HardTruth[0]} and {HardTruth[1]}";
        var figure = new Figure(
            "A guard trades average regret against the worst runs",
            $"IDS with a guard of G, on two uniform Bernoulli arms: {trials:N0} trials of {rounds} rounds. "
            + "G = 0 is IDS, and G = 1 is TS.",
            Draw("True means from the prior", usual), Draw($"At {hardSetting}", hard));

        int half = Array.IndexOf(Weights, 0.5);
        string Wrong(int at) => Wording.Percent(hard[at].Risk!.WrongArmRate);
        string Top(int at) => Wording.ThreeDigits(usual[at].Risk!.Quantiles.P99);
        double leadKept = (usual[^1].Total - usual[half].Total) / (usual[^1].Total - usual[0].Total);
        string[] findings =
        [
            $"At {hardSetting}, IDS gives most of {rounds} pulls to the worse arm in {Wrong(0)} of runs, TS in "
            + $"{Wrong(Weights.Length - 1)}, and IDS with a guard of a half in {Wrong(half)}.",
            $"Over the prior that guard keeps {Wording.Percent(leadKept)} of IDS's lead on TS in average regret, and "
            + $"takes the 99th percentile from {Top(0)} to {Top(half)}. TS's is {Top(Weights.Length - 1)}.",
        ];
        return new Section(figure, findings)
        {
            Tables = [Tabulate("A run's regret, over the prior", usual), Tabulate($"At {hardSetting}", hard)],
        };
    }

    private static Chart Draw(string title, PolicyCurve[] curves)
    {
        double[] means = [.. curves.Select(curve => curve.Total)];
        double[] tops = [.. curves.Select(curve => curve.Risk!.Quantiles.P99)];
        var (width, height) = (means.Max() - means.Min(), tops.Max() - tops.Min());
        return new Chart(
            title,
            new ChartAxis("Average regret", means.Min() - 0.1 * width, means.Max() + 0.2 * width),
            new ChartAxis("99th percentile", tops.Min() - 0.1 * height, tops.Max() + 0.1 * height),
            [
                new Curve("Guarded IDS", Palette.Ink, means, tops) { Markers = true, InLegend = false },
                .. Weights.Select((weight, at) => new Note($"G = {weight}", means[at], tops[at], ClearOfLine(at))),
            ]);

        Side ClearOfLine(int at) =>
            Enumerable.Range(0, curves.Length).Any(other => Math.Abs(other - at) == 1 && means[other] > means[at]
                && Math.Abs(tops[other] - tops[at]) / height < (means[other] - means[at]) / width / 2)
                ? Side.Above
                : Side.Right;
    }

    private static Table Tabulate(string caption, PolicyCurve[] curves) => new(
        caption,
        ["G", "Average", "Median", "90th percentile", "99th percentile", "Wrong arm"],
        [
            .. Weights.Zip(curves, (weight, curve) => (string[])
            [
                $"{weight}", $"{RegretWithMargin.Simulated(curve.Regret, curve.Regret.Count)}", .. curve.Risk!.Cells(),
            ]),
        ]);
}
