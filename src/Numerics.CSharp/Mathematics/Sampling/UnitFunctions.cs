using System.Runtime.Intrinsics;

namespace R2Bandit.Mathematics;

/// <summary>
/// Log, sine and cosine to about 1e-15, on just the arguments that the samplers need. Vector512's own versions
/// handle every argument, and measure more than twice as slow. A processor that cannot fuse a multiply-add
/// rounds twice, which moves the last bit: emulating the fusion would take fourteen times as long.
/// </summary>
internal static class UnitFunctions
{
    private const long BitsOfRootHalf = 0x3FE6A09E667F3BCD;

    /// <summary>The logarithm of positive normal numbers: x = 2ᵏ m, and log m = 2 artanh((m − 1) / (m + 1)).</summary>
    [MethodImpl(Lanes.Inline)]
    public static Vector512<double> Log(Vector512<double> x)
    {
        var exponent = (x.AsInt64() - Vector512.Create(BitsOfRootHalf)) >> 52;
        var mantissa = (x.AsInt64() - (exponent << 52)).AsDouble();
        var s = (mantissa - Vector512<double>.One) / (mantissa + Vector512<double>.One);
        var square = s * s;
        var fourth = square * square;
        var series = Join(
            Cubic(square, fourth, 2, 2 / 3.0, 2 / 5.0, 2 / 7.0),
            Join(Cubic(square, fourth, 2 / 9.0, 2 / 11.0, 2 / 13.0, 2 / 15.0), Vector512.Create(2 / 17.0), fourth),
            fourth);
        return Vector512.MultiplyAddEstimate(
            Vector512.ConvertToDouble(exponent), Vector512.Create(0.6931471805599453), s * series);
    }

    /// <summary>Taylor series, for angles within π/4 of 0.</summary>
    [MethodImpl(Lanes.Inline)]
    public static (Vector512<double> Sine, Vector512<double> Cosine) SinCos(Vector512<double> angle)
    {
        var square = angle * angle;
        var fourth = square * square;
        var sine = Join(
            Cubic(square, fourth, 1, -1 / 6.0, 1 / 120.0, -1 / 5040.0),
            Cubic(square, fourth, 1 / 362880.0, -1 / 39916800.0, 1 / 6227020800.0, -1 / 1307674368000.0),
            fourth);
        var cosine = Join(
            Cubic(square, fourth, 1, -1 / 2.0, 1 / 24.0, -1 / 720.0),
            Cubic(square, fourth, 1 / 40320.0, -1 / 3628800.0, 1 / 479001600.0, -1 / 87178291200.0),
            fourth);
        return (angle * sine, cosine);
    }

    // Estrin's scheme: the halves of a polynomial are independent, so the processor overlaps them.
    [MethodImpl(Lanes.Inline)]
    private static Vector512<double> Cubic(
        Vector512<double> x, Vector512<double> xSquared, double c0, double c1, double c2, double c3) =>
        Vector512.MultiplyAddEstimate(
            Vector512.MultiplyAddEstimate(Vector512.Create(c3), x, Vector512.Create(c2)),
            xSquared,
            Vector512.MultiplyAddEstimate(Vector512.Create(c1), x, Vector512.Create(c0)));

    [MethodImpl(Lanes.Inline)]
    private static Vector512<double> Join(Vector512<double> low, Vector512<double> high, Vector512<double> xSquared) =>
        Vector512.MultiplyAddEstimate(high, xSquared * xSquared, low);
}
