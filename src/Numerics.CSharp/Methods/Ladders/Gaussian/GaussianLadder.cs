using R2Bandit.Beliefs;
using R2Bandit.Mathematics;
using R2Bandit.Policies;

namespace R2Bandit.Methods.Ladders;

/// <summary>Two Gaussian arms, rescaled so that the gap has unit variance.</summary>
internal sealed class GaussianLadder : ILadder
{
    /// <summary>In standard deviations. Beyond it the squares of regrets would underflow on the grid.</summary>
    public const double FarthestGap = 20;

    // A variance or noise this small beside the gap's changes no digit that is reported, nor does a longer count.
    private const double Least = 1e-24, MostCount = 1e60;

    private readonly Stages stages;
    private readonly (double Count, double Noise)[] arms;
    private readonly double z;
    private readonly Coupling? coupling;

    public GaussianLadder(Belief first, Belief second, Stages stages, Coupling? coupling = null)
    {
        (this.stages, this.coupling) = (stages, coupling);
        Deviation = coupling is null
            ? double.Hypot(Math.Sqrt(first.Variance), Math.Sqrt(second.Variance))
            : Math.Sqrt(coupling.GapVariance);
        z = (first.Mean - second.Mean) / Deviation;

        // In logarithms, since the ratios of valid beliefs can overflow.
        Belief[] given = [first, second];
        double unit = 2 * Math.Log(Deviation);
        double[] variances = Array.ConvertAll(given, arm => Math.Max(Math.Log(arm.Variance) - unit, Math.Log(Least)));
        double[] noises = Array.ConvertAll(given, arm => Math.Log(arm.NoiseVariance) - unit);
        double excess = Math.Max(0, Math.Max(noises[0] - variances[0], noises[1] - variances[1]) - Math.Log(MostCount));
        ValueUnit = Math.Exp(stages.Power / 2 * unit + excess);
        arms = [.. noises.Select(noise => Math.Max(noise - excess, Math.Log(Least)))
            .Zip(variances, (noise, variance) => (Math.Exp(noise - variance), Math.Exp(noise)))];
    }

    /// <summary>The standard deviation of the gap.</summary>
    public double Deviation { get; }

    /// <summary>What one unit of the rescaled value is worth.</summary>
    public double ValueUnit { get; }

    public bool IsFarFromTie => Math.Abs(z) > FarthestGap;

    public double LeastCount => arms.Min(arm => arm.Count);

    private double NearZ => Math.Clamp(z, -FarthestGap, FarthestGap);

    /// <summary>How far the variances fall before the arms count as known. That leaves out 1e-5 of the value.</summary>
    public static double Depth(Stages stages) => Math.Pow(1e10, stages.Reach);

    public (double Beliefs, double Bytes) Cost(double spacing)
    {
        double column = (double)Chain(0, spacing).Rungs.Top * GapGrid.For(spacing, NearZ).Count;
        return (column * Chain(1, spacing).Rungs.Top, column * stages.Count * 5 * sizeof(double));
    }

    public ValueAndBenefits[] Solve(double spacing, RunControl run)
    {
        var (first, second, grid) = (Chain(0, spacing), Chain(1, spacing), GapGrid.For(spacing, NearZ));
        var solved = new ValueAndBenefits[stages.Count];
        stages.ForEachLineage(run, (lineage, offset, itsRun) =>
        {
            var sweep = new GaussianSweep(first, second, grid, lineage, spacing) { Coupling = coupling };
            sweep.Run(itsRun);
            for (int stage = 0; stage < lineage.Count; stage++)
                solved[offset + stage] = AtPrior(sweep, stage);
        });
        return solved;
    }

    /// <summary>
    /// Both arms climb to one variance: an arm that stopped above the other would hide the gap for ever.
    /// </summary>
    public GaussianChain Chain(int arm, double spacing, double singleBelow = 1)
    {
        double narrowest = arms.Min(one => one.Noise / Math.Max(one.Count, singleBelow));

        // Closely correlated arms have a gap that is narrower than either.
        narrowest = coupling is null ? narrowest : Math.Min(narrowest, 1);
        var (count, noise) = arms[arm];
        var shape = new RungShape(spacing, noise / narrowest) { SingleBelow = singleBelow };
        return new(Rungs.Climb(count, noise / narrowest * Depth(stages), shape), noise);
    }

    private ValueAndBenefits AtPrior(GaussianSweep sweep, int stage)
    {
        var near = Normal.Density(NearZ) * sweep.Grid.Interpolate(NearZ, node => sweep.Read(stage, 0, node));
        double decay = IsFarFromTie
            ? PairPosterior.OfGaussians(Math.Clamp(z, -50, 50), 1).Unit(stages.Power)
                / PairPosterior.OfGaussians(NearZ, 1).Unit(stages.Power)
            : 1;
        var scaled = Deviation * (Minimizer.Raise(Deviation, stages.Power - 1) * (decay * near));
        return scaled with { Value = decay == 0 ? 0 : decay * near.Value * ValueUnit };
    }
}
