using System.Runtime.Intrinsics;

namespace R2Bandit.Playing;

/// <summary>One policy at play in eight trials at once, one in each lane. It belongs to one thread.</summary>
internal interface IPlayers
{
    /// <summary>Returns to the prior. Lanes from <paramref name="count"/> on hold no trial.</summary>
    void Start(ReadOnlySpan<ulong> keys, int count);

    Vector512<long> Choose();

    void Observe(Vector512<long> arms, Vector512<double> rewards);
}
