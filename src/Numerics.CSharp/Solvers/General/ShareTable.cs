namespace R2Bandit;

/// <summary>A policy's allocation at every belief that the arms can reach in their first rounds.</summary>
internal sealed class ShareTable(ArmAxis[] axes, int rounds) : IAllocator
{
    private readonly Dictionary<int[], double[]> blocks = new(BlockLayer.SamePulls);

    /// <summary>Makes room for a block, if it lies within the rounds. Not thread-safe.</summary>
    public void Reserve(BeliefBlock block)
    {
        if (block.Total < rounds)
            blocks[block.Pulls] = new double[block.Size * block.Arms];
    }

    /// <summary>The shares of all arms at the block's first belief, then at its second, and so on; or null.</summary>
    public double[]? Of(BeliefBlock block) => block.Total < rounds ? blocks[block.Pulls] : null;

    public LatticePolicy AsLatticePolicy() => new(PosteriorDetail.None, at =>
    {
        double[] block = blocks[at.Block.InformativePulls()];
        return shares => block.AsSpan(at.Index * shares.Length, shares.Length).CopyTo(shares);
    });

    public void Allocate(ReadOnlySpan<Belief> arms, Span<double> allocation)
    {
        var (pulls, index) = LatticeAddress.Of(axes, arms, rounds);
        blocks[pulls].AsSpan(index * arms.Length, arms.Length).CopyTo(allocation);
    }
}
