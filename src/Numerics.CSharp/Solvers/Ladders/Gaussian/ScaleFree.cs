using System.Runtime.CompilerServices;

namespace R2Bandit.Ladders;

/// <summary>
/// Two Gaussian arms after so many pulls that a single one is nothing. The value then depends only on z and on the
/// ratio of the variances. The table is the two edges of a ladder that starts from equal variances.
/// </summary>
internal sealed class ScaleFree
{
    private const double ManyPulls = 1e15, LeastNoise = 1e-9;

    // For each stage: the value, the two benefits, and what arm 1's benefit has over that against a known arm.
    private const int Channels = 4, ExcessChannel = 3;

    private readonly StageKind[] kinds;
    private readonly Rungs rungs;
    private readonly float[] table;

    /// <summary>Solves the table for noise variances of which the larger is 1, and for gaps up to the given z.</summary>
    public ScaleFree((double First, double Second) noise, Stages stages, double spacing, double gap, RunControl control)
    {
        (kinds, Grid, rungs) = (stages.Kinds, GapGrid.For(spacing, gap), Climb(ManyPulls, spacing));
        table = new float[(2 * rungs.Top + 1) * Grid.Count * kinds.Length * Channels];
        var (first, second) = (Arm(noise.First), Arm(noise.Second));
        stages.ForEachLineage(control, (lineage, offset, itsControl) =>
        {
            var sweep = new GaussianSweep(first, second, Grid, lineage, spacing);
            sweep.Run(itsControl, (rung1, rung2) =>
            {
                for (int stage = 0; (rung1 == 0 || rung2 == 0) && stage < lineage.Count; stage++)
                    Record(sweep, (stage, offset + stage), rung1, rung2, (first.Variance(rung1), second.Variance(rung2)));
            });
        });

        // A far quieter arm is learnt in no time whatever its noise, and the floor keeps its count large.
        GaussianClimb Arm(double variance) =>
            new(rungs.Stretched(Math.Max(variance / LeastNoise, 1)), Math.Max(variance, LeastNoise));
    }

    public GapGrid Grid { get; }

    /// <summary>Multiplies each benefit by how it falls with the arm's share of the gap's variance.</summary>
    [MethodImpl(Lanes.Inline)]
    public static Reading InBenefitUnits(Reading reading, double variance1, double variance2)
    {
        double share1 = variance1 / (variance1 + variance2), share2 = variance2 / (variance1 + variance2);
        return new(reading.Value, reading.Benefit1 * share1 * Math.Sqrt(share1), reading.Benefit2 * share2 * Math.Sqrt(share2));
    }

    /// <summary>Where two variances lie among the table's ratios.</summary>
    public Place Locate(double variance1, double variance2)
    {
        var (rung, fraction) = rungs.Locate(ManyPulls * Math.Max(variance1 / variance2, variance2 / variance1));
        return variance1 >= variance2 ? new(rungs.Top + rung, fraction) : new(rungs.Top - rung - 1, 1 - fraction);
    }

    /// <summary>A stage's value and benefits, in units of the duel's stake.</summary>
    public Reading PerStake(int stage, Place gap, double variance1, double variance2) =>
        PerStake(stage, Locate(variance1, variance2), gap, variance1, variance2);

    /// <summary>The same, where the ratio of the variances has been located already.</summary>
    [MethodImpl(Lanes.Hot)]
    public Reading PerStake(int stage, Place ratio, Place gap, double variance1, double variance2)
    {
        var (value, benefit1, benefit2) = (Read(stage, 0, ratio, gap), Read(stage, 1, ratio, gap), Read(stage, 2, ratio, gap));
        return InBenefitUnits(new(value / (variance1 + variance2), benefit1, benefit2), variance1, variance2);
    }

    /// <summary>Arm 1's benefit, less what it would be if arm 2 were known, in units of the stake.</summary>
    public double Excess(int stage, Place ratio, Place gap) => Read(stage, ExcessChannel, ratio, gap);

    /// <summary>The mix changes fastest where the variances are nearly equal, so the steps start short and grow slowly.</summary>
    private static Rungs Climb(double start, double spacing) =>
        Rungs.Climb(start, start * GaussianLadder.Depth, new(spacing, 4 * start) { Growth = 1 + spacing });

    [MethodImpl(Lanes.Inline)]
    private double Read(int stage, int channel, Place ratio, Place gap)
    {
        int at = At(ratio.Index, gap.Index, stage) + channel;
        int right = kinds.Length * Channels, up = Grid.Count * right;
        double near = table[at] + gap.Fraction * (table[at + right] - table[at]);
        double far = table[at + up] + gap.Fraction * (table[at + up + right] - table[at + up]);
        return near + ratio.Fraction * (far - near);
    }

    private int At(int ratio, int node, int stage) => ((ratio * Grid.Count + node) * kinds.Length + stage) * Channels;

    [MethodImpl(Lanes.Hot)]
    private void Record(
        GaussianSweep sweep, (int InSweep, int Here) stage, int rung1, int rung2, (double First, double Second) variances)
    {
        double variance = variances.First + variances.Second;
        var units = InBenefitUnits(variance * new Reading(1, 1, 1), variances.First, variances.Second);
        for (int node = 0; node < Grid.Count; node++)
        {
            var duel = Grid.Duels[node];
            var reading = Grid.Density[node] / duel.Stake * sweep.Read(stage.InSweep, rung1, node);
            int at = At(rungs.Top + rung2 - rung1, node, stage.Here);
            table[at] = (float)reading.Value;
            table[at + 1] = (float)(reading.Benefit1 / units.Benefit1);
            table[at + 2] = (float)(reading.Benefit2 / units.Benefit2);
            table[at + ExcessChannel] =
                (float)(reading.Benefit1 / variance - duel.BenefitAgainstKnown(kinds, stage.Here) / duel.Stake);
        }
    }
}
