using R2Bandit.Beliefs;

namespace R2Bandit.Methods.LogOdds;

/// <summary>
/// How fine and how wide the grids of one prior are. The log-odds of each pair of scenarios run from even to the
/// prior's, and the reach beyond both. Past that, the less likely of the pair counts as ruled out.
/// </summary>
/// <param name="Scenarios">The likely scenarios, by their places in the table.</param>
/// <param name="Origin">The logarithms of their weights in the prior, which is a node.</param>
/// <param name="Spacing">The distance between nodes, in log-odds.</param>
/// <param name="Reach">The reach, in log-odds.</param>
/// <param name="Power">The power of the regret.</param>
internal sealed record GridShape(int[] Scenarios, double[] Origin, double Spacing, double Reach, double Power)
{
    // Tuned. A step much below the first is lost in rounding, and a spacing above the second in interpolation.
    private const double LeastStep = 1e-5, Coarsest = 0.75;

    // Tuned, by the number of scenarios: the finest spacing, and the reach. What is left out falls like e^−reach.
    private static readonly (double Spacing, double Reach)[] Usual =
        [default, default, (0.02, 14), (0.12, 11), (0.4, 8.5)];

    /// <summary>The finest shape that the effort affords, or null if none is fine enough.</summary>
    public static GridShape? For(ScenarioBelief prior, double power, double effort)
    {
        int[] scenarios = prior.Likely, possible = [.. prior.Possible];
        double[] origin = Array.ConvertAll(scenarios, scenario => prior.LogWeights[Array.IndexOf(possible, scenario)]);
        int[] arms = [.. Enumerable.Range(0, prior.ArmCount)];
        double[] steps = [.. scenarios.SelectMany(
            one => scenarios.Where(other => other > one).Select(other => arms.Max(arm => Step(one, other, arm))))];
        if (steps.Min() < LeastStep)
            return null;

        // A scenario that is easy to rule out must be far less likely before it stops mattering beside two close ones.
        var (spacing, reach) = Usual[scenarios.Length];
        reach = (reach + Math.Log(Math.Min(1, steps.Max()) / Math.Min(1, steps.Min()))) * Math.Max(1, 1 / (power - 1));
        var shape =
            new GridShape(scenarios, origin, spacing / Math.Pow(effort, 1.0 / (scenarios.Length - 1)), reach, power);
        double terms = arms.Sum(arm => prior.IsKnown(arm) ? 0 : Math.Min(
            prior.Table.ExperimentOf(arm, scenarios, shape.Fineness).Support.Length, 200));
        double work = shape.Nodes * Math.Pow(Stencil.Width, scenarios.Length - 1) * (terms + 4 * Math.Sqrt(terms) + 20);
        shape =
            shape.Coarser(Math.Pow(Math.Max(1, work / (effort * Limits.GridWork)), 1.0 / (scenarios.Length - 1)), 0);
        return shape.Spacing <= Coarsest ? shape : null;

        // About how far one pull moves the log-odds of two scenarios.
        double Step(int one, int other, int arm)
        {
            var (first, second) = (prior.Table.Observed(one)[arm], prior.Table.Observed(other)[arm]);
            return first == second ? 0
                : Math.Abs(first - second)
                    / Math.Sqrt(prior.Rewards.Variance((first + second) / 2, prior.Table.NoiseVariance));
        }
    }

    /// <summary>That of the quadrature over a reward which is no count.</summary>
    public double Fineness => Math.Min(5 * Spacing, 1.5);

    /// <summary>About the nodes of the widest grid.</summary>
    private double Nodes =>
        Origin.Length * Math.Pow(Reach / Spacing, Origin.Length - 1)
        * (1 + Origin.Sum(log => log - Origin.Min()) / Reach);

    public GridShape Coarser(double factor, double narrowing) =>
        this with { Spacing = factor * Spacing, Reach = Reach - narrowing };

    /// <summary>
    /// The same with a slightly finer spacing of which every step is a multiple, if there is one. Nothing is then
    /// interpolated. A model with round numbers often has one, and has its beliefs right on the value's kinks.
    /// </summary>
    public GridShape Aligned(ScenarioTable table)
    {
        double[] steps =
        [
            .. Enumerable.Range(0, table.Law.AreCounts ? table.ArmCount : 0)
                .Select(arm => table.ExperimentOf(arm, Scenarios, Fineness).Chances)
                .SelectMany(
                    laws => laws.SelectMany(law => law.Zip(laws[0], (own, first) => Math.Abs(Math.Log(own / first)))))
                .Where(step => step is > 1e-9 and < double.PositiveInfinity),
        ];
        double least = steps.DefaultIfEmpty().Min(), fewest = Math.Ceiling(least / Spacing);
        for (double parts = fewest; parts > 0 && least / parts > 0.7 * Spacing; parts++)
        {
            if (steps.All(step => Math.Abs(Math.IEEERemainder(step, least / parts)) < 1e-9))
                return this with { Spacing = least / parts };
        }

        return this;
    }

    /// <summary>The most by which one scenario's log-weight exceeds another's on the grid.</summary>
    public double Bound(int heavier, int lighter) => Reach + Math.Max(0, Origin[heavier] - Origin[lighter]);

    /// <summary>
    /// Among some scenarios, as bits: the one that is furthest beyond its bound less a margin, and how far.
    /// </summary>
    public (int Lighter, double Excess) Furthest(int members, ReadOnlySpan<double> logs, double margin = 0)
    {
        var (found, excess) = (-1, 0.0);
        for (int lighter = 0; lighter < logs.Length; lighter++)
        {
            for (int heavier = 0; heavier < logs.Length && (members >> lighter & 1) != 0; heavier++)
            {
                double beyond = logs[heavier] - logs[lighter] - Bound(heavier, lighter) + margin;
                if ((members >> heavier & 1) != 0 && beyond > excess)
                    (found, excess) = (lighter, beyond);
            }
        }

        return (found, excess);
    }
}
