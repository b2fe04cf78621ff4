using R2Bandit.Mathematics;

namespace R2Bandit.Methods.OneArm;

/// <summary>
/// The expected benefit of a Gaussian arm after each number of pulls, in units of its deviation to the power.
/// </summary>
internal sealed class GaussianSeries(Belief arm, double known, OneArmedRule rule, SumPlan plan) : IBenefitSeries
{
    // Above this the value is proportional to the count, and below its inverse one pull tells everything.
    private const double MostCount = 1e30;
    private const int Panels = 6;

    private readonly double count = Math.Clamp(arm.Count, 1 / MostCount, MostCount);
    private readonly double z = (arm.Mean - known) / Math.Sqrt(arm.Variance);

    public double Unit => arm.Count > MostCount
        ? arm.NoiseVariance / MostCount * Math.Pow(arm.Variance, plan.Power / 2 - 1)
        : Math.Pow(arm.Variance, plan.Power / 2);

    public double Onset => count;

    public double[] Term(int index) => index == 0 ? Benefits(z, 1) : Smooth(index, plan.Inner);

    /// <summary>
    /// The integral runs over the later z as a tie would spread it, since that is where the benefits are.
    /// </summary>
    public double[] Smooth(double index, double tolerance)
    {
        double left = Math.Sqrt(count / (count + index)), spread = Math.Sqrt(index / (count + index));
        double reach = Math.Sqrt(2 * plan.Rarity);
        return new AdaptiveIntegral(Weighted, tolerance).Over(-reach, reach, Panels).Values;

        double[] Weighted(double x) =>
            Series.Scaled(left * Normal.Density(left * x - spread * z), Benefits(left * z + spread * x, left));
    }

    private double[] Benefits(double laterZ, double deviation)
    {
        double[] benefits = new double[rule.Count];
        rule.Benefits(Tails.OfGaussian(-laterZ * deviation, deviation), benefits);
        return benefits;
    }
}
