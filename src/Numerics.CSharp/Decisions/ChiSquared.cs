using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace R2Bandit.Decisions;

/// <summary>The laws behind the tests and allowances of a decision.</summary>
internal static class ChiSquared
{
    /// <summary>The chance of so large a χ²; by the F law where its variance rests on few values.</summary>
    public static double Tail(double chiSquared, double freedom, double noiseFreedom = double.PositiveInfinity) =>
        !(chiSquared > 0) ? 1
        : double.IsInfinity(chiSquared) ? 0
        : noiseFreedom is < 1 or > 1e3 ? SpecialFunctions.GammaUpperRegularized(freedom / 2, chiSquared / 2)
        : 1 - FisherSnedecor.CDF(freedom, noiseFreedom, chiSquared / freedom);

    /// <summary>The factor for an estimated variance that makes a Gaussian 95% interval as wide as Student's.</summary>
    public static double StudentFactor(double freedom) => freedom > 1e4
        ? 1
        : Math.Pow(StudentT.InvCDF(0, 1, Math.Max(1, freedom), 0.975) / Normal.InvCDF(0, 1, 0.975), 2);
}
