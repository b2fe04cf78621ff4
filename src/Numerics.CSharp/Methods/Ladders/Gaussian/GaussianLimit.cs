using System.Collections.Concurrent;
using R2Bandit.Beliefs;
using R2Bandit.Mathematics;

namespace R2Bandit.Methods.Ladders;

/// <summary>
/// The scale-free values of one policy, solved once and kept: two Gaussian arms whose counts are both large. A value
/// is within about 0.3% of the limit. Any thread may ask, and asking allocates nothing.
/// </summary>
internal sealed class GaussianLimit
{
    private const double FarthestGap = 10;
    private const int MostKept = 16;

    // Tuned. The mix changes fastest where the variances are nearly equal, so the ratios start close together.
    private static readonly RungShape Ratios = new(0.08) { FirstStep = 1 / 20.0, Growth = 1.015 };

    private static readonly ConcurrentDictionary<(string, double, double), LargeCountTable> Kept = new();

    private readonly LargeCountTable secondWider;
    private readonly double noise;

    public GaussianLimit(double noise1, double noise2, Stages lineage, double fineness, RunControl run)
    {
        (noise, Stage) = (Math.Max(noise1, noise2), lineage.Count - 1);
        FirstWider = Solved(noise1 / noise, noise2 / noise, lineage, fineness, run.Step(0, 2));
        secondWider = Solved(noise2 / noise, noise1 / noise, lineage, fineness, run.Step(1, 2));
    }

    /// <summary>The table for the noise variances divided by the larger.</summary>
    public LargeCountTable FirstWider { get; }

    public int Stage { get; }

    /// <summary>R2's values, for rewards with the given noise variances.</summary>
    public static GaussianLimit OfR2(double noise1, double noise2, RunControl run) =>
        new(noise1, noise2, new Stages([Policy.R2]), fineness: 1, run);

    /// <summary>
    /// The value, and the benefit of one pull of each arm, where arm 1's mean is the gap above arm 2's.
    /// </summary>
    public ValueAndBenefits At(double gap, double variance1, double variance2)
    {
        double deviation = Math.Sqrt(variance1 + variance2);
        return PairPosterior.OfGaussians(gap, deviation).RegretProduct
            * Normalized(gap / deviation, variance1, variance2);
    }

    public ValueAndBenefits Normalized(double z, double variance1, double variance2) =>
        Along(variance1, variance2).Normalized(z);

    /// <summary>The values at two variances, for asking at many gaps.</summary>
    public Slice Along(double variance1, double variance2) => new(this, variance1, variance2);

    private static LargeCountTable Solved(
        double noise1, double noise2, Stages lineage, double fineness, RunControl run)
    {
        var key = (string.Concat(lineage.Rules), noise1 / noise2, fineness);
        var ratios = Ratios with { Spacing = fineness * Ratios.Spacing };
        if (Kept.Count >= MostKept && !Kept.ContainsKey(key))
            Kept.Clear();
        return Kept.GetOrAdd(key, _ => new LargeCountTable((noise1, noise2), lineage, ratios, FarthestGap, run));
    }

    internal readonly struct Slice
    {
        private readonly GaussianLimit limit;
        private readonly LargeCountTable table;
        private readonly bool swapped;
        private readonly double wider;
        private readonly double narrower;
        private readonly GridPosition ratio;

        public Slice(GaussianLimit limit, double variance1, double variance2)
        {
            (this.limit, swapped) = (limit, variance1 < variance2);
            (table, wider, narrower) = swapped
                ? (limit.secondWider, variance2, variance1)
                : (limit.FirstWider, variance1, variance2);
            ratio = table.Locate(wider, narrower);
        }

        /// <summary>
        /// The value and benefits in units of the regret product, where arm 1 leads by z deviations of the gap.
        /// </summary>
        [MethodImpl(Lanes.Hot)]
        public ValueAndBenefits Normalized(double z)
        {
            var found = table.Normalized(limit.Stage, ratio, table.Grid.Locate(swapped ? -z : z), wider, narrower);
            return (swapped ? found.Swapped() : found) with { Value = found.Value * limit.noise };
        }
    }
}
