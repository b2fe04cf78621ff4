using R2Bandit.Cli.Output.Charts;
using R2Bandit.Cli.Reproduction.Paper;
using R2Bandit.Cli.Text;

namespace R2Bandit.Cli.Reproduction.Formulas;

/// <summary>A picture of one result, computed by the library when it is drawn.</summary>
internal sealed record FormulaFigure(string Caption, Func<Chart> Draw)
{
    private const double Width = 420;

    /// <summary>For a page, which sets the caption in its own type.</summary>
    public string WithoutCaption() => SvgFigure.RenderApart([Draw()], Width).Single();

    public string WithCaption() => SvgFigure.Render(Caption, Draw());
}

/// <summary>The figures of the formula pages and of `explain --plot`.</summary>
internal static class FormulaFigures
{
    // The first two are those of the examples. The example of IDS has no R2, and so no truncation.
    private const int OnlineTruncation = 8, StepsTruncation = 6, IdsTruncation = 60;

    private static readonly Policy Thompson = Policy.ThompsonSampling;
    private static readonly Policy[] Three = [Policy.R2, Policy.Ids, Thompson];
    private static readonly Belief[] Uniform = [Belief.FromBeta(1, 1), Belief.FromBeta(1, 1)];
    private static readonly Belief[] Uneven = [Belief.FromBeta(5, 4), Belief.FromBeta(2, 2)];
    private static readonly Belief[] Contested = [Belief.FromBeta(3, 2), Belief.FromBeta(1, 1)];

    public static IReadOnlyDictionary<string, FormulaFigure> ByName { get; } = new Dictionary<string, FormulaFigure>
    {
        ["regret-bound"] = new(
            "Two uniform arms. The regret is exact, and the bound takes the untruncated value from a ladder. The bound "
            + "holds at every horizon, with room to spare.",
            Bound),
        ["truncation"] = new(
            "R2's value for two uniform arms. Each doubling of the truncation closes only about three tenths of the "
            + "distance to the limit, which a ladder estimates.",
            AgainstTruncation),
        ["online-form"] = new(
            $"Beta(3, 2) × Beta(1, 1), with R2 truncated at {OnlineTruncation}. Each curve is lowered to touch zero. "
            + "The policies share one parabola, and a larger regularizer moves it further from the leader.",
            Objectives),
        ["ids"] = new(
            "Beta(7, 3) × Beta(1, 1) is marked. Arm 1's mean varies while its α + β stays 10, and R2 is truncated at "
            + $"{IdsTruncation}. Where the less known arm leads, R2 and IDS charge little or nothing. Where it only "
            + "just trails, their charge has no limit.",
            Regularizers),
        ["theorem-1"] = new(
            "Beta(5, 4) × Beta(2, 2). Squared regret alone is least at the leader's mean, 5/9. The "
            + "charge, drawn from zero at the trailer's mean, moves the minimum to Thompson Sampling's reward.",
            ThompsonObjective),
        ["proposition-5"] = new(
            "N(μ, 1) against a known 0. R2 explores more than Thompson Sampling near a tie, and less far from one.",
            PhaseTransition),
        ["policy-improvement"] = new(
            $"Two uniform arms, truncated at {StepsTruncation}. The first step does most of the work.", Steps),
        ["convex-envelope"] = new(
            "The first case of the example. The minimum lies over the edge between arms 2 and 3, so only they are "
            + "pulled.",
            () => EnvelopeFigure.Compute().Figure.Left),
        ["near-optimal"] = new(
            "Beta(5, 4) × Beta(2, 2), with exact regrets. Each point is a separate problem, whose horizon the index is "
            + "told and IDS is not.",
            AboveOptimum),
    };

    private static double[] Grid(double from, double to, int steps) =>
        [.. Enumerable.Range(0, steps + 1).Select(step => double.Lerp(from, to, (double)step / steps))];

    private static IReadOnlyList<PolicyResult> Solve(Belief[] arms, int? truncation, params Policy[] policies) =>
        Solver.Solve(arms, policies, new SolveOptions { Truncation = truncation }).Policies;

    private static Curve Of(Policy policy, double[] x, Func<double, double> y) =>
        new(Wording.PaperName(policy), Palette.OfPolicy(policy.Name), x, Array.ConvertAll(x, y.Invoke));

    private static Chart Bound()
    {
        const int Rounds = 40;
        Policy[] policies = [Thompson, Policy.R2];
        var curves = ExactRegret.Compute(Uniform, policies, new RegretOptions(Rounds)).Policies;
        double[] rounds = Grid(0, Rounds, Rounds), fine = [.. Grid(0, 1, 60).Select(part => Rounds * part * part)];

        IEnumerable<Curve> Pair(PolicyResult solved, int at)
        {
            var regret = Of(solved.Policy, rounds, t => t == 0 ? 0 : curves[at].CumulativeRegret[(int)t - 1]);
            var bound = Of(solved.Policy, fine, t => solved.BoundConstant!.Value * Math.Sqrt(t));
            var dashed = bound.Stroke with { Dash = Dash.Dashed };
            return [regret, bound with { Label = $"{bound.Label}'s bound", Stroke = dashed }];
        }

        return new Chart(
            "Cumulative regret and its bound",
            new ChartAxis("Horizon T", 0, Rounds),
            new ChartAxis("Regret", 0),
            [.. Solve(Uniform, null, policies).SelectMany(Pair)]);
    }

    private static Chart AgainstTruncation()
    {
        double Value(int? truncation) => Solve(Uniform, truncation, Policy.R2)[0].Value!.Value;
        var values = Of(Policy.R2, [5, 10, 20, 40, 80, 160], size => Value((int)size));
        return new Chart(
            "The value against the truncation",
            new ChartAxis("Truncation", 0, 170),
            new ChartAxis("Value V", 0, 0.18),
            [values with { Label = "Truncated", Markers = true }, new Rule("No truncation", Y: Value(null))]);
    }

    private static double SquaredRegret(PolicyResult result, double reward) =>
        Math.Pow(result.ExpectedReward + result.Regret - reward, 2);

    private static double Objective(PolicyResult result, double reward) =>
        SquaredRegret(result, reward) + (result.Regularizer!.Value * reward);

    private static Chart OverRewards(
        Belief[] arms, string title, ChartAxis costs, Func<double[], IEnumerable<Mark>> marks)
    {
        var (leader, trailer) = (arms[0].Mean, arms[1].Mean);
        var rewards = new ChartAxis("Expected reward x", trailer, leader);
        return new Chart(title, rewards, costs, [.. marks(Grid(trailer, leader, 60))]);
    }

    private static Chart Objectives() => OverRewards(
        Contested,
        "The online objective and its minimisers",
        new ChartAxis("Objective, above its minimum"),
        rewards => Solve(Contested, OnlineTruncation, Three).SelectMany(result =>
        {
            double least = Objective(result, result.ExpectedReward);
            var curve = Of(result.Policy, rewards, x => Objective(result, x) - least);
            return (Mark[])[curve, new Dots(curve.Label, curve.Stroke, [result.ExpectedReward], [0])];
        }));

    private static Chart ThompsonObjective()
    {
        var result = Solve(Uneven, null, Thompson)[0];
        double reward = result.ExpectedReward;

        double Square(double x) => SquaredRegret(result, x);
        double Charge(double x) => result.Regularizer!.Value * (x - Uneven[1].Mean);
        double Sum(double x) => Square(x) + Charge(x);

        static Curve Part(string label, Stroke stroke, double[] x, Converter<double, double> cost) =>
            new(label, stroke, x, Array.ConvertAll(x, cost));

        return OverRewards(
            Uneven,
            "What Thompson Sampling minimises",
            new ChartAxis("Cost", 0),
            rewards =>
            [
                Part("Squared regret", Palette.Indigo with { Dash = Dash.Dashed }, rewards, Square),
                Part("Charge", Palette.Olive with { Dash = Dash.DashDot }, rewards, Charge),
                Part("Their sum", Palette.OfPolicy(Thompson.Name), rewards, Sum),
                new Rule("TS's reward", X: reward),
                new Dots(null, Palette.OfPolicy(Thompson.Name), [reward], [Sum(reward)]),
            ]);
    }

    private static Chart Regularizers()
    {
        // The points crowd towards the tie, where two of the curves have a pole and no value.
        double[] gaps = [.. Grid(-1, 1, 60).Select(part => 0.45 * part * Math.Abs(part))];
        var solved = Array.ConvertAll(gaps, gap =>
            Solve([Belief.FromBeta(5 + (10 * gap), 5 - (10 * gap)), Belief.FromBeta(1, 1)], IdsTruncation, Three));
        return new Chart(
            "The regularizers against the gap",
            new ChartAxis("Arm 1's mean less arm 2's"),
            new ChartAxis("Regularizer ν", -0.02, 0.6),
            [
                .. Three.Select((policy, at) => RegularizerCurve.Of(policy, gaps, solved.Select(each => each[at]))),
                new Rule("The example", X: 0.2),
            ]);
    }

    private static Chart PhaseTransition()
    {
        static Belief[] Arms(double mean) => [Belief.FromGaussian(mean, 1), Belief.FromKnown(0)];

        static Curve Shares(Policy policy)
        {
            var (prepared, shares) = (Solver.Prepare(Arms(0), policy), new double[2]);
            return Of(policy, Grid(-2, 1, 200), mean =>
            {
                prepared.Allocate(Arms(mean), shares);
                return shares[0];
            });
        }

        return new Chart(
            "The phase transition",
            new ChartAxis("μ/σ", -2, 1),
            new ChartAxis("The unknown arm's share", 0, 1.05),
            [Shares(Policy.R2), Shares(Thompson), new Rule("The root", X: (double)Spec.OneArmed.threshold)]);
    }

    private static Chart Steps()
    {
        var solved = Solve(Uniform, StepsTruncation, [.. Enumerable.Range(0, 5).Select(Thompson.Improved), Policy.R2]);
        var values = Of(Thompson, Grid(0, 4, 4), steps => solved[(int)steps].Value!.Value);
        return new Chart(
            "Improving Thompson Sampling",
            new ChartAxis("Improvement steps") { Whole = true },
            new ChartAxis("Value V", 0),
            [values with { Markers = true }, new Rule("R2", Y: solved[^1].Value!.Value)]);
    }

    private static Chart AboveOptimum()
    {
        static double Total(Policy policy, double rounds) =>
            ExactRegret.Compute(Uneven, [policy], new RegretOptions((int)rounds)).Policies[0].CumulativeRegret[^1];

        double[] horizons = Grid(10, 60, 5);
        var least = horizons.ToDictionary(rounds => rounds, rounds => Total(Policy.Optimal, rounds));

        Curve Excess(Policy policy) =>
            Of(policy, horizons, rounds => 100 * ((Total(policy, rounds) / least[rounds]) - 1));

        return new Chart(
            "Regret above the optimum",
            new ChartAxis("Horizon T", 0, 65),
            new ChartAxis("Percent", 0),
            [
                Excess(Policy.NearOptimal) with { Label = "The index", Markers = true },
                Excess(Policy.Ids) with { Markers = true },
            ]);
    }
}
