using System.Runtime.InteropServices;

namespace R2Bandit.Runtime;

/// <summary>Arrays as keys.</summary>
internal static class Sequences<T>
    where T : unmanaged, IEquatable<T>
{
    public static IEqualityComparer<T[]> Equality { get; } =
        EqualityComparer<T[]>.Create((left, right) => left.AsSpan().SequenceEqual(right), Hash);

    private static int Hash(T[] items)
    {
        var hash = default(HashCode);
        hash.AddBytes(MemoryMarshal.AsBytes(items.AsSpan()));
        return hash.ToHashCode();
    }
}
