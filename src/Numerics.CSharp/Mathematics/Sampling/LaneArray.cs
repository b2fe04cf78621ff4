using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace R2Bandit;

/// <summary>Vectors that each fill one cache line. In a plain array every one of them would straddle two.</summary>
internal readonly struct LaneArray
{
    private const int LineBytes = 64;

    private readonly double[] storage;
    private readonly int start;

    public LaneArray(int length)
    {
        storage = GC.AllocateArray<double>((length + 1) * RandomLanes.Count, pinned: true);
        start = (int)(-Marshal.UnsafeAddrOfPinnedArrayElement(storage, 0) & (LineBytes - 1)) / sizeof(double);
        Length = length;
    }

    public int Length { get; }

    public Span<Vector512<double>> Span
    {
        [MethodImpl(Lanes.Inline)]
        get => MemoryMarshal.CreateSpan(ref Unsafe.As<double, Vector512<double>>(ref storage[start]), Length);
    }
}
