using System.Numerics;

namespace R2Bandit.Mathematics;

/// <summary>
/// Exponentials and logarithms that keep their relative accuracy near 0, which .NET's ExpM1 and LogP1 do not.
/// </summary>
internal static class Elementary
{
    private static ReadOnlySpan<double> InverseFactorialsFromTwo =>
    [
        1 / 2.0, 1 / 6.0, 1 / 24.0, 1 / 120.0, 1 / 720.0, 1 / 5040.0, 1 / 40320.0, 1 / 362880.0, 1 / 3628800.0,
        1 / 39916800.0, 1 / 479001600.0, 1 / 6227020800.0, 1 / 87178291200.0, 1 / 1307674368000.0,
    ];

    public static double Logistic(double t) => t >= 0 ? 1 / (1 + Math.Exp(-t)) : Math.Exp(t) / (1 + Math.Exp(t));

    /// <summary>x (1 − x) for x = Logistic(t).</summary>
    public static double LogisticSlope(double t)
    {
        double odds = Math.Exp(-Math.Abs(t));
        return odds / ((1 + odds) * (1 + odds));
    }

    /// <summary>log(x / (1 − x)), infinite outside (0, 1).</summary>
    public static double Logit(double x) =>
        x <= 0 ? double.NegativeInfinity : x >= 1 ? double.PositiveInfinity : Math.Log(x / (1 - x));

    /// <summary>log Γ(x + step) − log Γ(x) to about 1e-9, by Stirling's series, whose large terms cancel.</summary>
    [MethodImpl(Lanes.Hot)]
    public static double LogGammaRatio(double x, double step)
    {
        double factor = 1, end = x + step;
        for (; Math.Min(x, end) < 7; x++, end++)
            factor *= x / end;
        double ratio = end / x, logRatio = Math.Log(ratio) + (step / x - (ratio - 1)) / ratio;
        return (x - 0.5) * logRatio + step * (Math.Log(end) - 1) + Rest(1 / end) - Rest(1 / x)
            + (factor == 1 ? 0 : Math.Log(factor));

        static double Rest(double y) => y * (1 / 12.0 - y * y * (1 / 360.0 - y * y * (1 / 1260.0)));
    }

    public static double ExpMinusOne(double x) =>
        Math.Abs(x) < 0.5 ? x + ExpRemainder(new Vector<double>(x))[0] : Math.Exp(x) - 1;

    /// <summary>eˣ − 1 − x.</summary>
    [MethodImpl(Lanes.Inline)]
    public static Vector<double> ExpRemainder(Vector<double> x)
    {
        var series = Vector<double>.Zero;
        for (int term = InverseFactorialsFromTwo.Length - 1; term >= 0; term--)
            series = Vector.MultiplyAddEstimate(series, x, new Vector<double>(InverseFactorialsFromTwo[term]));
        var small = Vector.LessThan(Vector.Abs(x), new Vector<double>(0.5));
        return Vector.AllWhereAllBitsSet(small)
            ? series * x * x
            : Vector.ConditionalSelect(small, series * x * x, Vector.Exp(x) - Vector<double>.One - x);
    }

    /// <summary>log(1 + x). The second term puts back what rounding took from 1 + x.</summary>
    [MethodImpl(Lanes.Inline)]
    public static Vector<double> LogOnePlus(Vector<double> x)
    {
        var sum = Vector<double>.One + x;
        return Vector.Log(sum) + (x - (sum - Vector<double>.One)) / sum;
    }
}
