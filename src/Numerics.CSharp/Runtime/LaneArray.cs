using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace R2Bandit.Runtime;

/// <summary>Vectors that each fill one cache line. In a plain array every one of them would straddle two.</summary>
internal readonly struct LaneArray
{
    private const int LineBytes = 64;

    private readonly double[] storage;
    private readonly int start;

    public LaneArray(int length)
    {
        (storage, start) = Aligned(length * Lanes.Most);
        Length = length;
        Span.Clear();
    }

    public int Length { get; }

    public Span<Vector512<double>> Span
    {
        [MethodImpl(Lanes.Inline)]
        get => MemoryMarshal.CreateSpan(ref Unsafe.As<double, Vector512<double>>(ref storage[start]), Length);
    }

    /// <summary>The same, lane by lane.</summary>
    public Span<double> Numbers => storage.AsSpan(start, Length * Lanes.Most);

    /// <summary>Room for so many doubles, not cleared, from a start on a cache line.</summary>
    public static (double[] Storage, int Start) Aligned(int doubles)
    {
        double[] storage = GC.AllocateUninitializedArray<double>(doubles + Lanes.Most, pinned: true);
        return (storage, (int)(-Marshal.UnsafeAddrOfPinnedArrayElement(storage, 0) & (LineBytes - 1)) / sizeof(double));
    }
}
