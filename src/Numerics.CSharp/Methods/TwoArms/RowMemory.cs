using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace R2Bandit.Methods.TwoArms;

/// <summary>
/// Copies and clears short rows a cache line at a time. Both may run up to a line past the end, which every row has
/// room for, so they need no code for a remainder.
/// </summary>
internal static unsafe class RowMemory
{
    [MethodImpl(Lanes.Inline)]
    public static void Copy(double* source, double* destination, nint length)
    {
        for (nint at = 0; at < length; at += Lanes.Most)
            Vector512.Load(source + at).Store(destination + at);
    }

    [MethodImpl(Lanes.Inline)]
    public static void Clear(double* destination, nint length)
    {
        for (nint at = 0; at < length; at += Lanes.Most)
            Vector512<double>.Zero.Store(destination + at);
    }

    [MethodImpl(Lanes.Inline)]
    public static void Prefetch(double* source, nint length)
    {
        for (nint at = 0; Sse.IsSupported && at < length; at += Lanes.Most)
            Sse.Prefetch1(source + at);
    }
}
