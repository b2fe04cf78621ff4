using System.Runtime.Intrinsics;
using R2Bandit.Mathematics;

namespace R2Bandit.Beliefs;

/// <summary>Rewards with no noise: a pull shows the mean itself.</summary>
internal sealed class ExactRewards : RewardLaw
{
    public override string Name => "noise-free";

    public override double Variance(double mean, double noiseVariance) => 0;

    public override double LogLikelihood(double mean, double noiseVariance, double pulls, double total) =>
        pulls == 0 || Ties.Tied(total / pulls, mean) ? 0 : double.NegativeInfinity;

    public override IEnumerable<double> Support(IReadOnlyList<double> means, double noiseVariance, double fineness) =>
        means.Distinct();

    public override double DrawTotal(double mean, double noiseVariance, double pulls, ref RandomStream random) =>
        pulls * mean;

    public override Vector512<double> DrawLanes(
        Vector512<double> mean, Vector512<double> noiseSd, RandomLanes random) => mean;
}
