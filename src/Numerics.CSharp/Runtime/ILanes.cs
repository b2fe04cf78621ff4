namespace R2Bandit.Runtime;

/// <summary>
/// A few doubles that are computed on at once. Arithmetic that is generic over this is written once and compiled
/// for each vector width. A comparison gives a mask: all bits set in the lanes where it holds.
/// </summary>
internal interface ILanes<T>
    where T : struct, ILanes<T>
{
    static abstract int Count { get; }

    double this[int lane] { get; }

    static abstract implicit operator T(double value);

    static abstract T operator +(T x, T y);

    static abstract T operator -(T x, T y);

    static abstract T operator *(T x, T y);

    static abstract T operator /(T x, T y);

    static abstract T operator &(T x, T y);

    static abstract T operator |(T x, T y);

    static abstract T operator -(T x);

    static abstract T Load(ref readonly double source, nint offset = 0);

    /// <summary>x·y + z, with one rounding where the processor can.</summary>
    static abstract T MultiplyAdd(T x, T y, T z);

    /// <summary>The processor's own minimum: unspecified for NaN.</summary>
    static abstract T Min(T x, T y);

    /// <summary>The processor's own maximum: unspecified for NaN.</summary>
    static abstract T Max(T x, T y);

    static abstract T Abs(T x);

    static abstract T Sqrt(T x);

    static abstract T Floor(T x);

    /// <summary>A positive normal number as 2 to a whole power, times a mantissa from 1 to 2.</summary>
    static abstract (T Binade, T Mantissa) Split(T x);

    /// <summary>The power of 2 whose biased exponent is in the lowest bits of x.</summary>
    static abstract T LowBitsAsExponent(T x);

    static abstract T Log(T x);

    static abstract T LessThan(T x, T y);

    static abstract T Select(T mask, T whereSet, T whereClear);

    /// <summary>One bit for each lane of a mask, the first lane lowest.</summary>
    static abstract uint Bits(T mask);

    static abstract double Sum(T x);

    void Store(ref double destination, nint offset = 0);
}
