using System.Runtime.Intrinsics;
using MathNet.Numerics;
using R2Bandit.Mathematics;

namespace R2Bandit.Beliefs;

/// <summary>Rewards of 0 or 1.</summary>
internal sealed class BernoulliRewards : RewardLaw
{
    public override string Name => "Bernoulli";

    public override (double Low, double High) Range => (0, 1);

    public override bool AreCounts => true;

    public override bool Allows(long pulls, double total) => total >= 0 && total <= pulls;

    public override double Variance(double mean, double noiseVariance) => mean * (1 - mean);

    public override double LogLikelihood(double mean, double noiseVariance, double pulls, double total) =>
        Weigh(total, Math.Log(mean)) + Weigh(pulls - total, SpecialFunctions.Log1p(-mean));

    public override IEnumerable<double> Support(IReadOnlyList<double> means, double noiseVariance, double fineness) =>
        [0, 1];

    public override double DrawTotal(double mean, double noiseVariance, double pulls, ref RandomStream random) =>
        random.NextBinomial(pulls, mean);

    /// <summary>A known mean outside [0, 1] cannot be a rate, so that arm pays its mean.</summary>
    [MethodImpl(Lanes.Hot)]
    public override Vector512<double> DrawLanes(Vector512<double> mean, Vector512<double> noiseSd, RandomLanes random)
    {
        var one = Vector512<double>.One;
        var isRate = Vector512.GreaterThanOrEqual(mean, Vector512<double>.Zero) & Vector512.LessThanOrEqual(mean, one);
        return Vector512.ConditionalSelect(isRate, one & Vector512.LessThan(random.NextUniform(), mean), mean);
    }
}
