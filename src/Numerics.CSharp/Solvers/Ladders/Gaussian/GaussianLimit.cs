using System.Collections.Concurrent;

namespace R2Bandit.Ladders;

/// <summary>
/// The scale-free values of one policy, solved once and kept: two Gaussian arms whose counts are both large. A value
/// is within about 0.2% of the limit. Any thread may ask, and asking allocates nothing.
/// </summary>
internal sealed class GaussianLimit
{
    private const double Spacing = 0.08, Gap = 10;
    private const int MostKept = 16;

    private static readonly ConcurrentDictionary<(StageKind Origin, int Stage, double NoiseRatio), ScaleFree> Kept = new();

    private readonly double noise;

    public GaussianLimit(double noise1, double noise2, Stages lineage, RunControl control)
    {
        (noise, Stage) = (Math.Max(noise1, noise2), lineage.Count - 1);
        var key = (lineage.Kinds[0], Stage, noise1 / noise2);
        if (Kept.Count >= MostKept && !Kept.ContainsKey(key))
            Kept.Clear();
        Table = Kept.GetOrAdd(key, _ => new ScaleFree((noise1 / noise, noise2 / noise), lineage, Spacing, Gap, control));
    }

    /// <summary>The table for the noise variances divided by the larger.</summary>
    public ScaleFree Table { get; }

    public int Stage { get; }

    /// <summary>R2's values, for rewards with the given noise variances.</summary>
    public static GaussianLimit OfR2(double noise1 = 1, double noise2 = 1) =>
        new(noise1, noise2, new Stages([Policy.R2]), RunControl.Default);

    /// <summary>The value, and the benefit of one pull of each arm, where arm 1's mean is the gap above arm 2's.</summary>
    public Reading At(double gap, double variance1, double variance2)
    {
        double deviation = Math.Sqrt(variance1 + variance2);
        return Duel.OfGaussians(gap, deviation).Stake * PerStake(gap / deviation, variance1, variance2);
    }

    public Reading PerStake(double z, double variance1, double variance2)
    {
        var reading = Table.PerStake(Stage, Table.Grid.Locate(z), variance1, variance2);
        return reading with { Value = reading.Value * noise };
    }
}
