using System.Runtime.Intrinsics;

namespace R2Bandit.Runtime;

/// <summary>4 doubles in a 256-bit vector.</summary>
[method: MethodImpl(Lanes.Inline)]
internal readonly struct Lanes256(Vector256<double> lanes) : ILanes<Lanes256>
{
    private readonly Vector256<double> lanes = lanes;

    public static int Count => Vector256<double>.Count;

    public double this[int lane] => lanes[lane];

    [MethodImpl(Lanes.Inline)]
    public static implicit operator Lanes256(double value) => new(Vector256.Create(value));

    [MethodImpl(Lanes.Inline)]
    public static Lanes256 operator +(Lanes256 x, Lanes256 y) => new(x.lanes + y.lanes);

    [MethodImpl(Lanes.Inline)]
    public static Lanes256 operator -(Lanes256 x, Lanes256 y) => new(x.lanes - y.lanes);

    [MethodImpl(Lanes.Inline)]
    public static Lanes256 operator *(Lanes256 x, Lanes256 y) => new(x.lanes * y.lanes);

    [MethodImpl(Lanes.Inline)]
    public static Lanes256 operator /(Lanes256 x, Lanes256 y) => new(x.lanes / y.lanes);

    [MethodImpl(Lanes.Inline)]
    public static Lanes256 operator &(Lanes256 x, Lanes256 y) => new(x.lanes & y.lanes);

    [MethodImpl(Lanes.Inline)]
    public static Lanes256 operator |(Lanes256 x, Lanes256 y) => new(x.lanes | y.lanes);

    [MethodImpl(Lanes.Inline)]
    public static Lanes256 operator -(Lanes256 x) => new(-x.lanes);

    [MethodImpl(Lanes.Inline)]
    public static Lanes256 Load(ref readonly double source, nint offset) =>
        new(Vector256.LoadUnsafe(in source, (nuint)offset));

    [MethodImpl(Lanes.Inline)]
    public static Lanes256 MultiplyAdd(Lanes256 x, Lanes256 y, Lanes256 z) =>
        new(Vector256.MultiplyAddEstimate(x.lanes, y.lanes, z.lanes));

    [MethodImpl(Lanes.Inline)]
    public static Lanes256 Min(Lanes256 x, Lanes256 y) => new(Vector256.MinNative(x.lanes, y.lanes));

    [MethodImpl(Lanes.Inline)]
    public static Lanes256 Max(Lanes256 x, Lanes256 y) => new(Vector256.MaxNative(x.lanes, y.lanes));

    [MethodImpl(Lanes.Inline)]
    public static Lanes256 Abs(Lanes256 x) => new(Vector256.Abs(x.lanes));

    [MethodImpl(Lanes.Inline)]
    public static Lanes256 Sqrt(Lanes256 x) => new(Vector256.Sqrt(x.lanes));

    [MethodImpl(Lanes.Inline)]
    public static Lanes256 Floor(Lanes256 x) => new(Vector256.Floor(x.lanes));

    [MethodImpl(Lanes.Inline)]
    public static (Lanes256 Binade, Lanes256 Mantissa) Split(Lanes256 x) => (
        new(((x.lanes >>> 52) | Vector256.Create(Lanes.WholeNumbers)) - Vector256.Create(Lanes.WholeNumbers + 1023)),
        new((x.lanes << 12 >>> 12) | Vector256<double>.One));

    [MethodImpl(Lanes.Inline)]
    public static Lanes256 LowBitsAsExponent(Lanes256 x) => new(x.lanes << 52);

    [MethodImpl(Lanes.Inline)]
    public static Lanes256 Log(Lanes256 x) => new(Vector256.Log(x.lanes));

    [MethodImpl(Lanes.Inline)]
    public static Lanes256 LessThan(Lanes256 x, Lanes256 y) => new(Vector256.LessThan(x.lanes, y.lanes));

    [MethodImpl(Lanes.Inline)]
    public static Lanes256 Select(Lanes256 mask, Lanes256 whereSet, Lanes256 whereClear) =>
        new(Vector256.ConditionalSelect(mask.lanes, whereSet.lanes, whereClear.lanes));

    [MethodImpl(Lanes.Inline)]
    public static uint Bits(Lanes256 mask) => mask.lanes.ExtractMostSignificantBits();

    [MethodImpl(Lanes.Inline)]
    public static double Sum(Lanes256 x) => Vector256.Sum(x.lanes);

    [MethodImpl(Lanes.Inline)]
    public void Store(ref double destination, nint offset) => lanes.StoreUnsafe(ref destination, (nuint)offset);
}
