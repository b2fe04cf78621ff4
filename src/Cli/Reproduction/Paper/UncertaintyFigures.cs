using R2Bandit.Cli.Output.Charts;
using R2Bandit.Cli.Text;

namespace R2Bandit.Cli.Reproduction.Paper;

/// <summary>Figures 2 to 4: how UCB and Thompson Sampling measure what they do not know, in one run.</summary>
internal static class UncertaintyFigures
{
    private const int SettledRound = 300;

    private static readonly ChartAxis RoundAxis = new("Round", 0, SingleRun.Rounds);
    private static readonly double[] Rounds = SingleRun.RoundNumbers;
    private static readonly int[] BothArms = [0, 1];
    private static readonly Stroke[] ArmStrokes =
        [Palette.Amber with { Width = 1.8 }, Palette.Indigo with { Width = 1.8 }];

    public static Section Ucb(PaperRunner runner)
    {
        var run = new SingleRun(runner.Prepare(PaperRunner.Uniform(2), Policy.Ucb1), SingleRun.DrawnSeed);
        var intervals = Intervals(
            "Empirical means ± 1/√pulls", run, EmpiricalMean,
            arm => (EmpiricalMean(arm) - (1 / Math.Sqrt(arm.Pulls)), EmpiricalMean(arm) + (1 / Math.Sqrt(arm.Pulls))));
        var figure = new Figure(
            "UCB's intervals and bounds",
            $"One run of UCB1 on two Bernoulli arms. {SingleRun.Setting} Right: the empirical mean plus "
            + $"√(2 log t / pulls), from round {SettledRound}, where the two bounds can be told apart.",
            intervals, Bounds(run));
        string finding = "UCB1 pulls the arm whose bound is higher, which lowers that bound, so the two keep crossing. "
            + $"Here the worse arm had {run.WorseArmPulls} of {SingleRun.Rounds:N0} pulls.";
        return new Section(figure, [finding]);
    }

    public static Section CredibleIntervals(PaperRunner runner)
    {
        var (run, measures) = (ThompsonRun(runner), new UncertaintyMeasures());
        double[] overlap = run.Track(measures.Overlap);
        var figure = new Figure(
            "Thompson Sampling's credible intervals",
            $"One run of Thompson Sampling on two Bernoulli arms with uniform priors. {SingleRun.Setting}",
            Intervals("Posterior means and 80% credible intervals", run, arm => arm.Mean, measures.Interval),
            new Chart(
                "Overlap of the two intervals", RoundAxis, new ChartAxis("Length of the overlap", 0),
                [new Curve("Overlap", Palette.Olive, Rounds, overlap)]));
        int last = Array.FindLastIndex(overlap, length => length > 0);
        long laterPulls = run.WorseArmPulls - run.Beliefs[Math.Max(last, 0)][1].Pulls;
        string finding = last == SingleRun.Rounds - 1
            ? "In this run the intervals still overlap in the last round."
            : $"The intervals overlap for the last time in round {last + 1}. The worse arm then has "
                + $"{Wording.Count((int)laterPulls, "more pull")}, which the overlap cannot account for.";
        return new Section(figure, [finding]);
    }

    public static Section Covariance(PaperRunner runner)
    {
        var (run, measures) = (ThompsonRun(runner), new UncertaintyMeasures());
        var pullRate = new Curve(
            "Share of pulls on the worse arm", ArmStrokes[1], Rounds,
            run.Track(arms => (double)arms[1].Pulls / (arms[0].Pulls + arms[1].Pulls)));
        var overlap = new Curve("Overlap", Palette.Olive, Rounds, run.Track(measures.Overlap));
        var covariance = new Curve(
            "Biserial covariance", Palette.OfPolicy("ts"), Rounds, run.Track(UncertaintyMeasures.Covariance));

        var scale = new ChartAxis("Value (log scale)", 1e-4, 1) { Logarithmic = true };
        var figure = new Figure(
            "Two measures of uncertainty against exploration",
            $"The run of figure 3. {SingleRun.Setting} The overlap's line stops wherever it is 0; the biserial "
            + "covariance, which is Thompson Sampling's regularizer, never is.",
            new Chart("Overlap and exploration", RoundAxis, scale, [overlap, pullRate]),
            new Chart("Covariance and exploration", RoundAxis, scale, [covariance, pullRate]));
        var claim = CorrelationClaim.Measure(runner, measures);
        return new Section(figure, [CorrelationClaim.Describe(claim, measures.Correlation(run))]) { Claims = [claim] };
    }

    private static SingleRun ThompsonRun(PaperRunner runner) =>
        new(runner.Prepare(PaperRunner.Uniform(2), Policy.ThompsonSampling), SingleRun.DrawnSeed);

    private static double EmpiricalMean(Belief arm) => arm.TotalReward / arm.Pulls;

    private static double UpperBound(Belief[] arms, int arm) =>
        EmpiricalMean(arms[arm]) + Math.Sqrt(2 * Math.Log(arms[0].Pulls + arms[1].Pulls) / arms[arm].Pulls);

    private static Chart Bounds(SingleRun run)
    {
        Curve[] curves = [.. BothArms.Select(arm => ArmCurve(arm, run.Track(arms => UpperBound(arms, arm))))];
        double[] shown = [.. curves.SelectMany(curve => curve.Y.Skip(SettledRound - 1))];
        return new Chart(
            "Upper confidence bounds", RoundAxis with { Minimum = SettledRound },
            new ChartAxis("Upper bound", shown.Min() - 0.01, shown.Max() + 0.01), curves);
    }

    private static Curve ArmCurve(int arm, double[] values) =>
        new($"Arm {arm + 1} (true mean {SingleRun.Truth[arm]})", ArmStrokes[arm], Rounds, values);

    private static Chart Intervals(
        string title, SingleRun run, Func<Belief, double> centre, Func<Belief, (double Low, double High)> interval)
    {
        List<Mark> marks = [];
        foreach (int arm in BothArms)
        {
            var curve = ArmCurve(arm, run.Track(arms => centre(arms[arm])));
            var (low, high) = (run.Track(arms => interval(arms[arm]).Low), run.Track(arms => interval(arms[arm]).High));
            marks.AddRange(curve, new ShadedArea(curve.Label, curve.Stroke, Rounds, low, high));
        }

        return new Chart(title, RoundAxis, new ChartAxis("Mean reward", 0, 1), marks);
    }
}
