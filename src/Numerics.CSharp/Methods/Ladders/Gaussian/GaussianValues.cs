using R2Bandit.Beliefs;

namespace R2Bandit.Methods.Ladders;

/// <summary>
/// Two Gaussian arms at any later belief. While either count is small, single pulls matter and the values come from
/// the ladder's own rungs. After that they are the scale-free ones.
/// </summary>
internal sealed class GaussianValues : ValueFunction
{
    // Tuned; the prepared-policy study in bench/ compares it with fresh solves.
    private const double Spacing = 0.08, FewPulls = 24;

    private readonly GaussianLimit limit;
    private readonly GapGrid grid;
    private readonly GaussianChain[] chains;
    private readonly ValueAndBenefits32[]?[,] rungPairs;
    private readonly double varianceUnit;

    public GaussianValues(Belief first, Belief second, Stages lineage, double fineness, RunControl run)
        : base(BeliefKind.Gaussian)
    {
        limit = new GaussianLimit(first.NoiseVariance, second.NoiseVariance, lineage, fineness, run.Step(0, 2));
        double spacing = fineness * Spacing;
        var ladder = new GaussianLadder(first, second, lineage);
        (grid, varianceUnit) = (GapGrid.For(spacing, 0), ladder.Deviation * ladder.Deviation);
        chains = [ladder.Chain(0, spacing, 2 * FewPulls), ladder.Chain(1, spacing, 2 * FewPulls)];
        rungPairs = new ValueAndBenefits32[]?[chains[0].Rungs.Top + 1, chains[1].Rungs.Top + 1];
        if (Math.Min(first.Count, second.Count) >= 2 * FewPulls)
            return;
        var sweep = new GaussianSweep(chains[0], chains[1], grid, lineage, spacing);
        sweep.Run(run.Step(1, 2), (rung1, rung2) => Record(sweep, rung1, rung2));
    }

    protected override PairPosterior Compare(in Belief first, in Belief second) =>
        PairPosterior.OfGaussians(first.Mean - second.Mean, Math.Sqrt(first.Variance + second.Variance));

    [MethodImpl(Lanes.Hot)]
    protected override ValueAndBenefits Normalized(in Belief first, in Belief second, in PairPosterior posterior)
    {
        double z = (first.Mean - second.Mean) / Math.Sqrt(first.Variance + second.Variance);
        double weight = Fade(Math.Min(first.Count, second.Count), FewPulls);
        if (weight == 0 || Tabulated(z, first.Variance, second.Variance) is not { } early)
            return limit.Normalized(z, first.Variance, second.Variance);
        return weight == 1
            ? early : weight * early + (1 - weight) * limit.Normalized(z, first.Variance, second.Variance);
    }

    /// <summary>Null where the ladder was not kept, which no belief that follows the prior comes to.</summary>
    [MethodImpl(Lanes.Hot)]
    private ValueAndBenefits? Tabulated(double z, double variance1, double variance2)
    {
        var one = chains[0].Rungs.Locate(chains[0].Noise * (varianceUnit / variance1));
        var two = chains[1].Rungs.Locate(chains[1].Noise * (varianceUnit / variance2));
        var gap = grid.Locate(z);
        ValueAndBenefits sum = default;
        for (int corner = 0; corner < 4; corner++)
        {
            if (rungPairs[one.Index + corner / 2, two.Index + corner % 2] is not { } rungPair)
                return null;
            sum += one.Weight(corner / 2) * two.Weight(corner % 2) * ValueAndBenefits32.Between(rungPair, 0, gap);
        }

        var benefits = LargeCountTable.InBenefitUnits(sum, variance1, variance2);
        return benefits with { Value = Math.Exp(sum.Value) * (varianceUnit / (variance1 + variance2)) };
    }

    [MethodImpl(Lanes.Hot)]
    private void Record(GaussianSweep sweep, int rung1, int rung2)
    {
        double below1 = chains[0].Rungs.Count(Math.Max(rung1 - 1, 0));
        double below2 = chains[1].Rungs.Count(Math.Max(rung2 - 1, 0));
        if (Math.Min(below1, below2) > 2 * FewPulls)
            return;
        var (variance1, variance2) = (chains[0].Variance(rung1), chains[1].Variance(rung2));
        var units = LargeCountTable.InBenefitUnits(
            (variance1 + variance2) * new ValueAndBenefits(1, 1, 1), variance1, variance2);
        var rungPair = rungPairs[rung1, rung2] = new ValueAndBenefits32[grid.Count];
        for (int node = 0; node < grid.Count; node++)
        {
            // The value's logarithm, because noise sets its size and may be anything.
            var found = grid.Density[node] / grid.Posteriors[node].RegretProduct * sweep.Read(limit.Stage, rung1, node);
            double logValue = Math.Log(Math.Max(found.Value, double.Epsilon));
            rungPair[node] = new(logValue, found.Benefit1 / units.Benefit1, found.Benefit2 / units.Benefit2);
        }
    }
}
