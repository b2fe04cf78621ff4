using System.Runtime.Intrinsics;

namespace R2Bandit.Runtime;

/// <summary>2 doubles in a 128-bit vector.</summary>
[method: MethodImpl(Lanes.Inline)]
internal readonly struct Lanes128(Vector128<double> lanes) : ILanes<Lanes128>
{
    private readonly Vector128<double> lanes = lanes;

    public static int Count => Vector128<double>.Count;

    public double this[int lane] => lanes[lane];

    [MethodImpl(Lanes.Inline)]
    public static implicit operator Lanes128(double value) => new(Vector128.Create(value));

    [MethodImpl(Lanes.Inline)]
    public static Lanes128 operator +(Lanes128 x, Lanes128 y) => new(x.lanes + y.lanes);

    [MethodImpl(Lanes.Inline)]
    public static Lanes128 operator -(Lanes128 x, Lanes128 y) => new(x.lanes - y.lanes);

    [MethodImpl(Lanes.Inline)]
    public static Lanes128 operator *(Lanes128 x, Lanes128 y) => new(x.lanes * y.lanes);

    [MethodImpl(Lanes.Inline)]
    public static Lanes128 operator /(Lanes128 x, Lanes128 y) => new(x.lanes / y.lanes);

    [MethodImpl(Lanes.Inline)]
    public static Lanes128 operator &(Lanes128 x, Lanes128 y) => new(x.lanes & y.lanes);

    [MethodImpl(Lanes.Inline)]
    public static Lanes128 operator |(Lanes128 x, Lanes128 y) => new(x.lanes | y.lanes);

    [MethodImpl(Lanes.Inline)]
    public static Lanes128 operator -(Lanes128 x) => new(-x.lanes);

    [MethodImpl(Lanes.Inline)]
    public static Lanes128 Load(ref readonly double source, nint offset) =>
        new(Vector128.LoadUnsafe(in source, (nuint)offset));

    [MethodImpl(Lanes.Inline)]
    public static Lanes128 MultiplyAdd(Lanes128 x, Lanes128 y, Lanes128 z) =>
        new(Vector128.MultiplyAddEstimate(x.lanes, y.lanes, z.lanes));

    [MethodImpl(Lanes.Inline)]
    public static Lanes128 Min(Lanes128 x, Lanes128 y) => new(Vector128.MinNative(x.lanes, y.lanes));

    [MethodImpl(Lanes.Inline)]
    public static Lanes128 Max(Lanes128 x, Lanes128 y) => new(Vector128.MaxNative(x.lanes, y.lanes));

    [MethodImpl(Lanes.Inline)]
    public static Lanes128 Abs(Lanes128 x) => new(Vector128.Abs(x.lanes));

    [MethodImpl(Lanes.Inline)]
    public static Lanes128 Sqrt(Lanes128 x) => new(Vector128.Sqrt(x.lanes));

    [MethodImpl(Lanes.Inline)]
    public static Lanes128 Floor(Lanes128 x) => new(Vector128.Floor(x.lanes));

    [MethodImpl(Lanes.Inline)]
    public static (Lanes128 Binade, Lanes128 Mantissa) Split(Lanes128 x) => (
        new(((x.lanes >>> 52) | Vector128.Create(Lanes.WholeNumbers)) - Vector128.Create(Lanes.WholeNumbers + 1023)),
        new((x.lanes << 12 >>> 12) | Vector128<double>.One));

    [MethodImpl(Lanes.Inline)]
    public static Lanes128 LowBitsAsExponent(Lanes128 x) => new(x.lanes << 52);

    [MethodImpl(Lanes.Inline)]
    public static Lanes128 Log(Lanes128 x) => new(Vector128.Log(x.lanes));

    [MethodImpl(Lanes.Inline)]
    public static Lanes128 LessThan(Lanes128 x, Lanes128 y) => new(Vector128.LessThan(x.lanes, y.lanes));

    [MethodImpl(Lanes.Inline)]
    public static Lanes128 Select(Lanes128 mask, Lanes128 whereSet, Lanes128 whereClear) =>
        new(Vector128.ConditionalSelect(mask.lanes, whereSet.lanes, whereClear.lanes));

    [MethodImpl(Lanes.Inline)]
    public static uint Bits(Lanes128 mask) => mask.lanes.ExtractMostSignificantBits();

    [MethodImpl(Lanes.Inline)]
    public static double Sum(Lanes128 x) => Vector128.Sum(x.lanes);

    [MethodImpl(Lanes.Inline)]
    public void Store(ref double destination, nint offset) => lanes.StoreUnsafe(ref destination, (nuint)offset);
}
