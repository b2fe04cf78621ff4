using System.Runtime.Intrinsics;

namespace R2Bandit.Runtime;

/// <summary>The number of doubles in a vector.</summary>
internal enum VectorWidth
{
    Bits128 = 2,
    Bits256 = 4,
    Bits512 = 8,
}

/// <summary>Work that is written once for every vector width.</summary>
internal interface IVectorJob<out TResult>
{
    TResult Run<T>()
        where T : struct, ILanes<T>;
}

/// <summary>Chooses the vector width. Every width runs on every machine, in software where it has to.</summary>
internal static class Lanes
{
    public const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    /// <summary>
    /// For hot loops: compiled once, optimised, for the processor that runs them. Inlined into a caller, a loop would
    /// use up the JIT's budget, and its vector operations would stay calls: twenty times slower.
    /// </summary>
    public const MethodImplOptions Hot = MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining;

    /// <summary>The most lanes of any width: pad arrays by this much.</summary>
    public const int Most = (int)VectorWidth.Bits512;

    /// <summary>From this number on, a double's lowest bit is worth 1.</summary>
    public const double WholeNumbers = 1L << 52;

    public static VectorWidth Widest { get; } =
        Vector512.IsHardwareAccelerated ? VectorWidth.Bits512
        : Vector256.IsHardwareAccelerated ? VectorWidth.Bits256
        : VectorWidth.Bits128;

    /// <summary>The lanes 0, 1, 2, ….</summary>
    [MethodImpl(Inline)]
    public static T Indices<T>()
        where T : struct, ILanes<T> => T.Load(in ((ReadOnlySpan<double>)[0, 1, 2, 3, 4, 5, 6, 7])[0]);

    public static TResult Run<TResult>(VectorWidth width, IVectorJob<TResult> job) => width switch
    {
        VectorWidth.Bits512 => job.Run<Lanes512>(),
        VectorWidth.Bits256 => job.Run<Lanes256>(),
        _ => job.Run<Lanes128>(),
    };
}
