namespace R2Bandit.Mathematics;

/// <summary>
/// A real power of a vector, with no branch or call. The vectors' own Exp and Log handle every argument, and measure
/// several times as slow.
/// </summary>
internal static class Powers
{
    private const double Root2 = 1.4142135623730951, Log2 = 0.6931471805599453;

    // Adding this leaves a number's nearest integer, plus the bias of an exponent, in the lowest bits.
    private const double Rounder = 1.5 * Lanes.WholeNumbers + 1023;

    /// <summary>
    /// valueᵉˣᵖᵒⁿᵉⁿᵗ for a positive exponent, to a few roundings times the size of its logarithm. It is 0 where the
    /// value is not positive or the result is under 2⁻¹⁰⁰⁰, and never over 2¹⁰⁰⁰.
    /// </summary>
    [MethodImpl(Lanes.Inline)]
    public static T Raise<T>(T value, T exponent)
        where T : struct, ILanes<T>
    {
        // value = 2ᵏ·√2·m, and log m = 2·artanh(s).
        var (binade, mantissa) = T.Split(value);
        T s = (mantissa - Root2) / (mantissa + Root2), s2 = s * s, s4 = s2 * s2, s8 = s4 * s4;
        T artanh = T.MultiplyAdd(
            T.MultiplyAdd(
                T.MultiplyAdd(s2, 1 / 19.0, 1 / 17.0), s8, Cubic(s2, s4, 1 / 9.0, 1 / 11.0, 1 / 13.0, 1 / 15.0)),
            s8,
            Cubic(s2, s4, 1, 1 / 3.0, 1 / 5.0, 1 / 7.0));
        T bits = T.Min(T.MultiplyAdd(s * (2 / Log2), artanh, binade + 0.5) * exponent, 1000);

        T rounded = bits + Rounder, x = (bits - (rounded - Rounder)) * Log2, x2 = x * x, x4 = x2 * x2;
        T high = Cubic(x, x2, 1 / 40320.0, 1 / 362880.0, 1 / 3628800.0, 1 / 39916800.0);
        T middle = Cubic(x, x2, 1 / 24.0, 1 / 120.0, 1 / 720.0, 1 / 5040.0);
        T series = T.MultiplyAdd(
            T.MultiplyAdd(T.MultiplyAdd(x4, 1 / 479001600.0, high), x4, middle), x4, Cubic(x, x2, 1, 1, 0.5, 1 / 6.0));
        return (series * T.LowBitsAsExponent(rounded)) & T.LessThan(0, value) & T.LessThan(-1000, bits);
    }

    // Estrin's scheme: the halves of a polynomial are independent, so the processor overlaps them.
    [MethodImpl(Lanes.Inline)]
    private static T Cubic<T>(T x, T xSquared, double c0, double c1, double c2, double c3)
        where T : struct, ILanes<T> => T.MultiplyAdd(T.MultiplyAdd(x, c3, c2), xSquared, T.MultiplyAdd(x, c1, c0));
}
