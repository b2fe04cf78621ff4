using MathNet.Numerics;

namespace R2Bandit.Mathematics;

/// <summary>The standard normal distribution, with relative accuracy far into both tails.</summary>
internal static class Normal
{
    public static double Density(double z) => Constants.InvSqrt2Pi * Math.Exp(-0.5 * z * z);

    public static double Cdf(double z) => 0.5 * SpecialFunctions.Erfc(-z * Constants.Sqrt1Over2);

    public static double Quantile(double probability) => -Constants.Sqrt2 * SpecialFunctions.ErfcInv(2 * probability);

    /// <summary>The trapezoid rule for an expectation, whose error for a smooth function falls exponentially.</summary>
    public static IEnumerable<(double Z, double Weight)> Nodes(double spacing)
    {
        // Derived: 1e-15 of the mass lies beyond.
        const double Reach = 8;
        int last = (int)Math.Ceiling(Reach / spacing);
        return Enumerable.Range(-last, 2 * last + 1).Select(at => (at * spacing, spacing * Density(at * spacing)));
    }

    /// <summary>E (z + Z)₊ = z Φ(z) + φ(z), for a standard normal Z.</summary>
    public static double ExpectedExcess(double z) => ExpectedExcess(z, Cdf(z), Density(z));

    /// <summary>The same, for a caller that already has Φ(z) and φ(z).</summary>
    public static double ExpectedExcess(double z, double cdf, double density)
    {
        if (z > -6)
            return z * cdf + density;

        // The two terms cancel in the far tail. Laplace's continued fraction gives their difference directly.
        double fraction = -z;
        for (int term = 24; term >= 2; term--)
            fraction = term / fraction - z;
        return cdf / fraction;
    }

    /// <summary>E (X)₊ for a Gaussian X. A deviation of 0 is a point mass.</summary>
    public static double ExpectedExcess(double mean, double deviation) =>
        mean >= 40 * deviation ? mean
        : deviation == 0 ? 0
        : deviation * ExpectedExcess(mean / deviation);
}
