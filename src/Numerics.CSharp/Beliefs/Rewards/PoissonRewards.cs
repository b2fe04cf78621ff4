using System.Runtime.Intrinsics;
using MathNet.Numerics;
using R2Bandit.Mathematics;

namespace R2Bandit.Beliefs;

/// <summary>Rewards that count events.</summary>
internal sealed class PoissonRewards : RewardLaw
{
    public override string Name => "Poisson";

    public override (double Low, double High) Range => (0, double.PositiveInfinity);

    public override bool AreCounts => true;

    public override bool Allows(long pulls, double total) => total >= 0 && base.Allows(pulls, total);

    public override double Variance(double mean, double noiseVariance) => mean;

    public override double LogLikelihood(double mean, double noiseVariance, double pulls, double total) =>
        Weigh(total, Math.Log(mean)) - pulls * mean;

    public override IEnumerable<double> Support(IReadOnlyList<double> means, double noiseVariance, double fineness) =>
        means.Distinct().SelectMany(mean => Counts.Around(Math.Floor(mean), count => mean / (count + 1)))
            .Select(likely => likely.Count).Distinct().Order();

    public override double DrawTotal(double mean, double noiseVariance, double pulls, ref RandomStream random) =>
        random.NextPoisson(pulls * mean);

    /// <summary>A known mean below 0 cannot be a count's, so that arm pays its mean.</summary>
    public override Vector512<double> DrawLanes(Vector512<double> mean, Vector512<double> noiseSd, RandomLanes random)
    {
        Span<double> counts = stackalloc double[RandomLanes.Count];
        var keys = random.NextWord();
        for (int lane = 0; lane < counts.Length; lane++)
            counts[lane] = mean[lane] < 0 ? mean[lane] : new RandomStream(keys[lane]).NextPoisson(mean[lane]);
        return Vector512.Create<double>(counts);
    }

    protected override double LogChance(double reward, double mean, double noiseVariance) =>
        base.LogChance(reward, mean, noiseVariance) - SpecialFunctions.GammaLn(reward + 1);
}
