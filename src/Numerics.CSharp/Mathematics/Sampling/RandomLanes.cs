using System.Runtime.Intrinsics;

namespace R2Bandit.Mathematics;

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

    /// <summary>Fills an even number of vectors with standard normals, by the Box–Muller transform.</summary>
    [MethodImpl(Lanes.Hot)]
    public void FillNormals(Span<Vector512<double>> normals)
    {
        FillRadii(normals);
        Rotate(normals);
    }

    public Vector512<double> NextNormal()
    {
        Span<Vector512<double>> pair = [default, default];
        FillNormals(pair);
        return pair[0];
    }

    [MethodImpl(Lanes.Hot)]
    private void FillRadii(Span<Vector512<double>> pairs)
    {
        var stream = this;
        for (int at = 0; at < pairs.Length; at += 2)
            pairs[at] = Vector512.Sqrt(-UnitFunctions.Log(stream.NextUniform()));
        this = stream;
    }

    [MethodImpl(Lanes.Hot)]
    private void Rotate(Span<Vector512<double>> pairs)
    {
        var stream = this;
        for (int at = 0; at < pairs.Length; at += 2)
        {
            var (radius, word) = (pairs[at], stream.NextWord());
            var (sine, cosine) = UnitFunctions.SinCos((ToUniform(word) - Vector512.Create(0.5)) * (Math.PI / 2));
            // The difference and sum turn the angle into the first quadrant and supply the factor √2.
            // Two spare bits then choose the quadrant.
            pairs[at] = (radius * (cosine - sine)) ^ (word << 63).AsDouble();
            pairs[at + 1] = (radius * (cosine + sine)) ^ (word >>> 1 << 63).AsDouble();
        }

        this = stream;
    }

    [MethodImpl(Lanes.Inline)]
    private static Vector512<double> ToUniform(Vector512<ulong> word) =>
        ((word >>> 12) | Vector512.Create(BitsOfOne)).AsDouble() - Vector512.Create(1 - 1.0 / (1L << 53));

    [MethodImpl(Lanes.Inline)]
    public Vector512<ulong> NextWord()
    {
        var word = states += Vector512.Create(RandomStream.Increment);
        word = (word ^ (word >>> 30)) * Vector512.Create(RandomStream.FirstMultiplier);
        word = (word ^ (word >>> 27)) * Vector512.Create(RandomStream.SecondMultiplier);
        return word ^ (word >>> 31);
    }
}
