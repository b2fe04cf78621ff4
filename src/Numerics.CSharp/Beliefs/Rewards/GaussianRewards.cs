using System.Runtime.Intrinsics;
using R2Bandit.Mathematics;

namespace R2Bandit.Beliefs;

/// <summary>Rewards with Gaussian noise of a known variance.</summary>
internal sealed class GaussianRewards : RewardLaw
{
    public override string Name => "Gaussian";

    public override double Variance(double mean, double noiseVariance) => noiseVariance;

    public override double LogLikelihood(double mean, double noiseVariance, double pulls, double total) =>
        pulls == 0 ? 0 : -0.5 * pulls / noiseVariance * (total / pulls - mean) * (total / pulls - mean);

    /// <summary>The further apart the means are, the faster a posterior changes with the reward.</summary>
    public override IEnumerable<double> Support(IReadOnlyList<double> means, double noiseVariance, double fineness)
    {
        // Derived: 1e-10 of the mass lies beyond.
        const double Reach = 6.5;
        double deviation = Math.Sqrt(noiseVariance), least = means.Min();
        double step = Math.Clamp(fineness * deviation / (means.Max() - least), 0.2 * fineness, 0.9);
        int each = (int)Math.Ceiling(Reach / step);
        return means.Select(mean => Math.Round((mean - least) / deviation / step)).Distinct()
            .SelectMany(center => Enumerable.Range(-each, 2 * each + 1).Select(node => center + node))
            .Distinct().Order().Select(node => least + node * step * deviation);
    }

    public override double DrawTotal(double mean, double noiseVariance, double pulls, ref RandomStream random) =>
        pulls * mean + Math.Sqrt(pulls * noiseVariance) * random.NextNormal();

    [MethodImpl(Lanes.Hot)]
    public override Vector512<double> DrawLanes(
        Vector512<double> mean, Vector512<double> noiseSd, RandomLanes random) =>
        mean + noiseSd * random.NextNormal();
}
