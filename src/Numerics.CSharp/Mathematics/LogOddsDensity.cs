using System.Numerics;
using MathNet.Numerics;

namespace R2Bandit.Mathematics;

/// <summary>
/// The density xᵃ(1 − x)ᵇ / B(a, b) of t = log(x / (1 − x)), for x ~ Beta(a, b). For all shapes it is smooth and
/// log-concave, with its peak at log(a / b). Points are given as offsets from that peak.
/// </summary>
internal readonly struct LogOddsDensity(double a, double b)
{
    private readonly double mean = a / (a + b);
    private readonly double complement = b / (a + b);

    /// <summary>Shapes beyond 1e±100 are refused: products of two of them would overflow.</summary>
    public double Mode { get; } = Math.Min(a, b) >= 1e-100 && Math.Max(a, b) <= 1e100
        ? Math.Log(a / b)
        : throw BanditInputException.Because($"beta:{a},{b} is too extreme: shapes must be from 1e-100 to 1e100.");

    /// <summary>The height at the mode. Stirling's formula cancels the huge terms of B(a, b) on paper.</summary>
    public double Peak { get; } =
        Math.Sqrt(a / (a + b) * b / Math.Tau) * Math.Exp(StirlingError(a + b) - StirlingError(a) - StirlingError(b));

    /// <summary>The standard deviation of the Gaussian that fits at the mode.</summary>
    public double Width => 1 / Math.Sqrt(a * complement);

    public double At(double offset) => Peak * Math.Exp(-Drop(offset));

    /// <summary>How far the log-density lies below its peak.</summary>
    public double Drop(double offset) => Drop(new Vector<double>(offset))[0];

    /// <summary>n log(m̄ exp(−m u) + m exp(m̄ u)) for mean m = 1 − m̄, as a sum of positive terms.</summary>
    [MethodImpl(Lanes.Hot)]
    public Vector<double> Drop(Vector<double> offset)
    {
        var (down, up) = (-mean * offset, complement * offset);
        var excess = complement * Elementary.ExpRemainder(down) + mean * Elementary.ExpRemainder(up);
        var logarithm = Elementary.LogOnePlus(excess);
        var overflows = Vector.GreaterThan(Vector.Max(down, up), new Vector<double>(700));
        if (Vector.AnyWhereAllBitsSet(overflows))
        {
            var larger = Vector.Max(
                down + new Vector<double>(Math.Log(complement)), up + new Vector<double>(Math.Log(mean)));
            logarithm = Vector.ConditionalSelect(overflows, larger, logarithm);
        }

        return (a + b) * logarithm;
    }

    /// <summary>The derivative of the drop: b x − a (1 − x), without the cancellation.</summary>
    public double Slope(double offset) =>
        offset < 0
            ? a * Elementary.Logistic(-Mode - offset) * Elementary.ExpMinusOne(offset)
            : -b * Elementary.Logistic(Mode + offset) * Elementary.ExpMinusOne(-offset);

    /// <summary>The second derivative of the drop: n x (1 − x).</summary>
    public double Curvature(double offset) => (a + b) * Elementary.LogisticSlope(Mode + offset);

    /// <summary>log Γ(x) minus Stirling's approximation to it.</summary>
    private static double StirlingError(double x)
    {
        if (x < 16)
            return SpecialFunctions.GammaLn(x + 1) - (x + 0.5) * Math.Log(x) + x - Constants.LogSqrt2Pi;
        double r = 1 / (x * x);
        return (1 / 12.0 - r * (1 / 360.0 - r * (1 / 1260.0 - r * (1 / 1680.0 - r / 1188)))) / x;
    }
}
