using System.Runtime.Intrinsics;

namespace R2Bandit.Mathematics;

/// <summary>
/// Hands out a fixed number of standard normal vectors at a time. They are made many rounds ahead, because one
/// normal takes long from start to finish, while a long run of them overlaps.
/// </summary>
internal sealed class NormalPool(int count)
{
    private const int VectorsAhead = 96;

    private readonly LaneArray pool = new(2 * count * Math.Max(1, VectorsAhead / Math.Max(1, 2 * count)));
    private RandomLanes random;
    private int used;

    public void Seed(RandomLanes streams) => (random, used) = (streams, pool.Length);

    /// <summary>The next normals. The caller may overwrite them.</summary>
    [MethodImpl(Lanes.Inline)]
    public Span<Vector512<double>> Take()
    {
        if (used == pool.Length)
        {
            random.FillNormals(pool.Span);
            used = 0;
        }

        used += count;
        return pool.Span.Slice(used - count, count);
    }
}
