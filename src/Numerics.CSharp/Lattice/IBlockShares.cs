namespace R2Bandit.Lattice;

/// <summary>A solved policy that has its shares at every state of a block at hand.</summary>
internal interface IBlockShares : IAllocator
{
    /// <summary>Writes the shares over a block, arm after arm.</summary>
    void WriteShares(BeliefBlock block, Span<double> shares);
}

/// <summary>The ways to play a block. The first serves any policy, and the rest play it all at once.</summary>
internal enum BlockRule
{
    EachBelief,
    Table,
    Thompson,
    PairIds,
}

/// <summary>
/// Writes a policy's shares over a block, arm after arm. Where the chance is 0 any finite share will do.
/// </summary>
internal delegate void BlockPlayer(
    BeliefBlock block, ArraySegment<double> posterior, ReadOnlySpan<double> chances, Span<double> shares);
