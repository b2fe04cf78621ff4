using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace R2Bandit;

/// <summary>
/// Eight <see cref="RandomStream"/>s, one in each lane. The width is fixed so that a seed means the same on every
/// processor; narrower ones run it in halves.
/// </summary>
internal struct RandomLanes(Vector512<ulong> states)
{
    public const int Count = 8;

    private const ulong BitsOfOne = 0x3FF0000000000000;

    public readonly Vector512<ulong> States => states;

    /// <summary>The streams with the given number under each lane's parent key.</summary>
    public static RandomLanes Under(ReadOnlySpan<ulong> parents, int number)
    {
        Span<ulong> keys = stackalloc ulong[Count];
        for (int lane = 0; lane < Count; lane++)
            keys[lane] = RandomStream.Key(parents[lane], number);
        return new RandomLanes(Vector512.Create<ulong>(keys));
    }

    /// <summary>Uniform draws that are never 0 or 1.</summary>
    [MethodImpl(Lanes.Inline)]
    public Vector512<double> NextUniform() => ToUniform(NextWord());

    /// <summary>Two independent standard normals in each lane, by the Box–Muller transform.</summary>
    [MethodImpl(Lanes.Inline)]
    public (Vector512<double> First, Vector512<double> Second) NextNormals()
    {
        var radius = Vector512.Sqrt(-UnitFunctions.Log(NextUniform()));
        var word = NextWord();
        var (sine, cosine) = UnitFunctions.SinCos((ToUniform(word) - Vector512.Create(0.5)) * (Math.PI / 2));
        // The sum and difference turn the angle into the first quadrant; two spare bits then choose the quadrant.
        return (
            (radius * (cosine - sine)) ^ (word << 63).AsDouble(),
            (radius * (cosine + sine)) ^ (word >>> 1 << 63).AsDouble());
    }

    [MethodImpl(Lanes.Inline)]
    private static Vector512<double> ToUniform(Vector512<ulong> word) =>
        ((word >>> 12) | Vector512.Create(BitsOfOne)).AsDouble() - Vector512.Create(1 - 1.0 / (1L << 53));

    [MethodImpl(Lanes.Inline)]
    private Vector512<ulong> NextWord()
    {
        var word = states += Vector512.Create(RandomStream.Increment);
        word = (word ^ (word >>> 30)) * Vector512.Create(RandomStream.FirstMultiplier);
        word = (word ^ (word >>> 27)) * Vector512.Create(RandomStream.SecondMultiplier);
        return word ^ (word >>> 31);
    }
}
