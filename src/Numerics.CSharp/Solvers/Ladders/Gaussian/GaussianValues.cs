using System.Runtime.CompilerServices;

namespace R2Bandit.Ladders;

/// <summary>
/// Two Gaussian arms at any later belief. While either count is small, single pulls matter and the values come from
/// the ladder's own rungs. After that they are the scale-free ones.
/// </summary>
internal sealed class GaussianValues : ValueFunction
{
    private const double Spacing = 0.08, FewPulls = 24;

    private readonly GaussianLimit limit;
    private readonly GapGrid grid;
    private readonly GaussianClimb[] climbs;
    private readonly PackedReading[]?[,] blocks;
    private readonly double varianceUnit;

    public GaussianValues(Belief first, Belief second, Stages lineage, RunControl control)
        : base(BeliefKind.Gaussian)
    {
        limit = new GaussianLimit(first.NoiseVariance, second.NoiseVariance, lineage, control.Step(0, 2));
        var ladder = new GaussianLadder(first, second, lineage);
        (grid, varianceUnit) = (GapGrid.For(Spacing, 0), ladder.Deviation * ladder.Deviation);
        climbs = [ladder.Climb(0, Spacing, 2 * FewPulls), ladder.Climb(1, Spacing, 2 * FewPulls)];
        blocks = new PackedReading[]?[climbs[0].Rungs.Top + 1, climbs[1].Rungs.Top + 1];
        if (Math.Min(first.Count, second.Count) >= 2 * FewPulls)
            return;
        var sweep = new GaussianSweep(climbs[0], climbs[1], grid, lineage, Spacing);
        sweep.Run(control.Step(1, 2), (rung1, rung2) => Record(sweep, rung1, rung2));
    }

    protected override Duel Compare(in Belief first, in Belief second) =>
        Duel.OfGaussians(first.Mean - second.Mean, Math.Sqrt(first.Variance + second.Variance));

    [MethodImpl(Lanes.Hot)]
    protected override Reading PerStake(in Belief first, in Belief second, in Duel duel)
    {
        double z = (first.Mean - second.Mean) / Math.Sqrt(first.Variance + second.Variance);
        double weight = Fade(Math.Min(first.Count, second.Count), FewPulls);
        if (weight == 0 || Tabulated(z, first.Variance, second.Variance) is not { } early)
            return limit.PerStake(z, first.Variance, second.Variance);
        return weight == 1 ? early : weight * early + (1 - weight) * limit.PerStake(z, first.Variance, second.Variance);
    }

    /// <summary>Null where the ladder was not kept, which no belief that follows the prior comes to.</summary>
    [MethodImpl(Lanes.Hot)]
    private Reading? Tabulated(double z, double variance1, double variance2)
    {
        var one = climbs[0].Rungs.Locate(climbs[0].Noise * (varianceUnit / variance1));
        var two = climbs[1].Rungs.Locate(climbs[1].Noise * (varianceUnit / variance2));
        var gap = grid.Locate(z);
        Reading sum = default;
        for (int corner = 0; corner < 4; corner++)
        {
            if (blocks[one.Index + corner / 2, two.Index + corner % 2] is not { } block)
                return null;
            sum += one.Weight(corner / 2) * two.Weight(corner % 2) * PackedReading.Between(block, 0, gap);
        }

        var benefits = ScaleFree.InBenefitUnits(sum, variance1, variance2);
        return benefits with { Value = Math.Exp(sum.Value) * (varianceUnit / (variance1 + variance2)) };
    }

    [MethodImpl(Lanes.Hot)]
    private void Record(GaussianSweep sweep, int rung1, int rung2)
    {
        double below1 = climbs[0].Rungs.Count(Math.Max(rung1 - 1, 0));
        double below2 = climbs[1].Rungs.Count(Math.Max(rung2 - 1, 0));
        if (Math.Min(below1, below2) > 2 * FewPulls)
            return;
        var (variance1, variance2) = (climbs[0].Variance(rung1), climbs[1].Variance(rung2));
        var units = ScaleFree.InBenefitUnits((variance1 + variance2) * new Reading(1, 1, 1), variance1, variance2);
        var block = blocks[rung1, rung2] = new PackedReading[grid.Count];
        for (int node = 0; node < grid.Count; node++)
        {
            // The value's logarithm, because noise sets its size and may be anything.
            var reading = grid.Density[node] / grid.Duels[node].Stake * sweep.Read(limit.Stage, rung1, node);
            double logValue = Math.Log(Math.Max(reading.Value, double.Epsilon));
            block[node] = new(logValue, reading.Benefit1 / units.Benefit1, reading.Benefit2 / units.Benefit2);
        }
    }
}
