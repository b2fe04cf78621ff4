using R2Bandit.Beliefs;
using R2Bandit.Mathematics;
using R2Bandit.Policies;

namespace R2Bandit.Methods.Ladders;

/// <summary>
/// Two Gaussian arms after so many pulls that a single one is nothing, with arm 1 the less certain. The value then
/// depends only on z and on the ratio of the variances. The table is one edge of a ladder that starts from equal
/// variances: arm 1 on its first rung, arm 2 on each of its own.
/// </summary>
internal sealed class LargeCountTable
{
    // A far quieter arm is learnt in no time whatever its noise, and the floor keeps its count large.
    private const double ManyPulls = 1e24, LeastNoise = 1e-9;

    // For each stage: the value, the two benefits, and what arm 1's benefit has over that against a known arm.
    private const int Channels = 4, ExcessChannel = 3;

    private readonly StageRule[] rules;
    private readonly Rungs rungs;
    private readonly float[] table;

    /// <summary>Solves the table.</summary>
    /// <param name="noise">The noise variances, of which the larger is 1.</param>
    /// <param name="stages">The value functions to solve.</param>
    /// <param name="ratios">The spacing and first steps of arm 2's rungs, which are the table's ratios.</param>
    /// <param name="gap">The largest z that will be asked for.</param>
    /// <param name="run">Threads, progress and cancellation.</param>
    public LargeCountTable(
        (double First, double Second) noise, Stages stages, RungShape ratios, double gap, RunControl run)
    {
        double depth = GaussianLadder.Depth(stages);
        var (first, second) = (Chain(noise.First, new(ratios.Spacing), depth), Chain(noise.Second, ratios, depth));
        (rules, Grid, rungs) = (stages.Rules, GapGrid.For(ratios.Spacing, gap), second.Rungs);
        table = new float[(rungs.Top + 1) * Grid.Count * rules.Length * Channels];
        stages.ForEachLineage(run, (lineage, offset, itsRun) =>
        {
            var sweep = new GaussianSweep(first, second, Grid, lineage, ratios.Spacing);
            sweep.Run(itsRun, (rung1, rung2) =>
            {
                for (int stage = 0; rung1 == 0 && stage < lineage.Count; stage++)
                    Record(sweep, (stage, offset + stage), rung2, first.Variance(0), second.Variance(rung2));
            });
        });
    }

    public GapGrid Grid { get; }

    /// <summary>Multiplies each benefit by how it falls with the arm's share of the gap's variance.</summary>
    [MethodImpl(Lanes.Inline)]
    public static ValueAndBenefits InBenefitUnits(ValueAndBenefits found, double variance1, double variance2)
    {
        double share1 = variance1 / (variance1 + variance2), share2 = variance2 / (variance1 + variance2);
        return new(found.Value, found.Benefit1 * share1 * Math.Sqrt(share1),
            found.Benefit2 * share2 * Math.Sqrt(share2));
    }

    /// <summary>Where two variances lie among the table's ratios.</summary>
    public GridPosition Locate(double variance1, double variance2) =>
        rungs.Locate(rungs.Start * (variance1 / variance2));

    /// <summary>A stage's value and benefits, in the posterior's unit.</summary>
    [MethodImpl(Lanes.Hot)]
    public ValueAndBenefits Normalized(
        int stage, GridPosition ratio, GridPosition gap, double variance1, double variance2)
    {
        double value = Read(stage, 0, ratio, gap) / (variance1 + variance2);
        return InBenefitUnits(new(value, Read(stage, 1, ratio, gap), Read(stage, 2, ratio, gap)), variance1, variance2);
    }

    /// <summary>
    /// The same for a posterior, with the arms in either order. That is valid where their noise is the same.
    /// </summary>
    public ValueAndBenefits Normalized(int stage, in PairPosterior posterior, double variance1, double variance2) =>
        variance1 < variance2
            ? Normalized(stage, posterior.Swapped(), variance2, variance1).Swapped()
            : Normalized(stage, Locate(variance1, variance2), Grid.Locate(posterior), variance1, variance2);

    /// <summary>Arm 1's benefit, less what it would be if arm 2 were known, in the posterior's unit.</summary>
    public double Excess(int stage, GridPosition ratio, GridPosition gap) => Read(stage, ExcessChannel, ratio, gap);

    private static GaussianChain Chain(double noise, RungShape shape, double depth)
    {
        noise = Math.Max(noise, LeastNoise);
        double start = ManyPulls * noise;
        return new(Rungs.Climb(start, start * depth, shape with { WidenFrom = 4 * start }), noise);
    }

    [MethodImpl(Lanes.Inline)]
    private double Read(int stage, int channel, GridPosition ratio, GridPosition gap)
    {
        int at = At(ratio.Index, gap.Index, stage) + channel;
        int right = rules.Length * Channels, up = Grid.Count * right;
        double near = table[at] + gap.Fraction * (table[at + right] - table[at]);
        double far = table[at + up] + gap.Fraction * (table[at + up + right] - table[at + up]);
        return near + ratio.Fraction * (far - near);
    }

    private int At(int ratio, int node, int stage) => ((ratio * Grid.Count + node) * rules.Length + stage) * Channels;

    [MethodImpl(Lanes.Hot)]
    private void Record(
        GaussianSweep sweep, (int InSweep, int Here) stage, int rung2, double variance1, double variance2)
    {
        double power = rules[0].Power, variance = variance1 + variance2, scale = Minimizer.Raise(variance, power / 2);
        var units = InBenefitUnits(scale * new ValueAndBenefits(1 / variance, 1, 1), variance1, variance2);
        for (int node = 0; node < Grid.Count; node++)
        {
            var posterior = Grid.Posteriors[node];
            double unit = posterior.Unit(power);
            var found = Grid.Density[node] / unit * sweep.Read(stage.InSweep, 0, node);
            int at = At(rung2, node, stage.Here);
            table[at] = (float)(found.Value / units.Value);
            table[at + 1] = (float)(found.Benefit1 / units.Benefit1);
            table[at + 2] = (float)(found.Benefit2 / units.Benefit2);
            table[at + ExcessChannel] =
                (float)(found.Benefit1 / scale - posterior.BenefitAgainstKnown(rules, stage.Here) / unit);
        }
    }
}
