using System.Runtime.Intrinsics;

namespace R2Bandit.Runtime;

/// <summary>8 doubles in a 512-bit vector.</summary>
[method: MethodImpl(Lanes.Inline)]
internal readonly struct Lanes512(Vector512<double> lanes) : ILanes<Lanes512>
{
    private readonly Vector512<double> lanes = lanes;

    public static int Count => Vector512<double>.Count;

    public double this[int lane] => lanes[lane];

    [MethodImpl(Lanes.Inline)]
    public static implicit operator Lanes512(double value) => new(Vector512.Create(value));

    [MethodImpl(Lanes.Inline)]
    public static Lanes512 operator +(Lanes512 x, Lanes512 y) => new(x.lanes + y.lanes);

    [MethodImpl(Lanes.Inline)]
    public static Lanes512 operator -(Lanes512 x, Lanes512 y) => new(x.lanes - y.lanes);

    [MethodImpl(Lanes.Inline)]
    public static Lanes512 operator *(Lanes512 x, Lanes512 y) => new(x.lanes * y.lanes);

    [MethodImpl(Lanes.Inline)]
    public static Lanes512 operator /(Lanes512 x, Lanes512 y) => new(x.lanes / y.lanes);

    [MethodImpl(Lanes.Inline)]
    public static Lanes512 operator &(Lanes512 x, Lanes512 y) => new(x.lanes & y.lanes);

    [MethodImpl(Lanes.Inline)]
    public static Lanes512 operator |(Lanes512 x, Lanes512 y) => new(x.lanes | y.lanes);

    [MethodImpl(Lanes.Inline)]
    public static Lanes512 operator -(Lanes512 x) => new(-x.lanes);

    [MethodImpl(Lanes.Inline)]
    public static Lanes512 Load(ref readonly double source, nint offset) =>
        new(Vector512.LoadUnsafe(in source, (nuint)offset));

    [MethodImpl(Lanes.Inline)]
    public static Lanes512 MultiplyAdd(Lanes512 x, Lanes512 y, Lanes512 z) =>
        new(Vector512.MultiplyAddEstimate(x.lanes, y.lanes, z.lanes));

    [MethodImpl(Lanes.Inline)]
    public static Lanes512 Min(Lanes512 x, Lanes512 y) => new(Vector512.MinNative(x.lanes, y.lanes));

    [MethodImpl(Lanes.Inline)]
    public static Lanes512 Max(Lanes512 x, Lanes512 y) => new(Vector512.MaxNative(x.lanes, y.lanes));

    [MethodImpl(Lanes.Inline)]
    public static Lanes512 Abs(Lanes512 x) => new(Vector512.Abs(x.lanes));

    [MethodImpl(Lanes.Inline)]
    public static Lanes512 Sqrt(Lanes512 x) => new(Vector512.Sqrt(x.lanes));

    [MethodImpl(Lanes.Inline)]
    public static Lanes512 Floor(Lanes512 x) => new(Vector512.Floor(x.lanes));

    [MethodImpl(Lanes.Inline)]
    public static (Lanes512 Binade, Lanes512 Mantissa) Split(Lanes512 x) => (
        new(((x.lanes >>> 52) | Vector512.Create(Lanes.WholeNumbers)) - Vector512.Create(Lanes.WholeNumbers + 1023)),
        new((x.lanes << 12 >>> 12) | Vector512<double>.One));

    [MethodImpl(Lanes.Inline)]
    public static Lanes512 LowBitsAsExponent(Lanes512 x) => new(x.lanes << 52);

    [MethodImpl(Lanes.Inline)]
    public static Lanes512 Log(Lanes512 x) => new(Vector512.Log(x.lanes));

    [MethodImpl(Lanes.Inline)]
    public static Lanes512 LessThan(Lanes512 x, Lanes512 y) => new(Vector512.LessThan(x.lanes, y.lanes));

    [MethodImpl(Lanes.Inline)]
    public static Lanes512 Select(Lanes512 mask, Lanes512 whereSet, Lanes512 whereClear) =>
        new(Vector512.ConditionalSelect(mask.lanes, whereSet.lanes, whereClear.lanes));

    [MethodImpl(Lanes.Inline)]
    public static uint Bits(Lanes512 mask) => (uint)mask.lanes.ExtractMostSignificantBits();

    [MethodImpl(Lanes.Inline)]
    public static double Sum(Lanes512 x) => Vector512.Sum(x.lanes);

    [MethodImpl(Lanes.Inline)]
    public void Store(ref double destination, nint offset) => lanes.StoreUnsafe(ref destination, (nuint)offset);
}
