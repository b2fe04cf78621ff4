using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace R2Bandit.Decisions;

/// <summary>The laws behind the tests and allowances of a decision.</summary>
internal static class SamplingLaws
{
    /// <summary>The chance of so large a χ²; by the F law where its variance rests on few values.</summary>
    public static double ChiSquaredTail(
        double chiSquared, double freedom, double noiseFreedom = double.PositiveInfinity) =>
        !(chiSquared > 0) ? 1
        : double.IsInfinity(chiSquared) ? 0
        : noiseFreedom is < 1 or > 1e3 ? SpecialFunctions.GammaUpperRegularized(freedom / 2, chiSquared / 2)
        : 1 - FisherSnedecor.CDF(freedom, noiseFreedom, chiSquared / freedom);

    /// <summary>The factor for an estimated variance that makes a Gaussian interval as wide as Student's.</summary>
    public static double StudentFactor(double freedom, double tail = 0.025) => freedom > 1e4
        ? 1
        : Math.Pow(StudentT.InvCDF(0, 1, Math.Max(1, freedom), 1 - tail) / Normal.InvCDF(0, 1, 1 - tail), 2);

    /// <summary>The factor that gives a Gaussian the chance that Student's law has beyond t.</summary>
    public static double StudentFactorAt(double freedom, double t)
    {
        // Nearer to 0 the factor is constant, and farther out the chance underflows.
        t = Math.Clamp(t, 0.01, freedom < 30 ? 1e6 : 30);
        return Math.Pow(t / Normal.InvCDF(0, 1, StudentT.CDF(0, 1, Math.Max(1, freedom), -t)), 2);
    }
}
