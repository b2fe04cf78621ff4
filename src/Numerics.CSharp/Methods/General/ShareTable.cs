using R2Bandit.Lattice;

namespace R2Bandit.Methods.General;

/// <summary>A policy's allocation at every belief that the arms can reach in their first rounds.</summary>
internal sealed class ShareTable(ArmAxis[] axes, int rounds) : IBlockShares
{
    private readonly Dictionary<int[], double[]> blocks = new(Sequences<int>.Equality);

    /// <summary>Makes room for a block, if it lies within the rounds. Not thread-safe.</summary>
    public void Reserve(BeliefBlock block)
    {
        if (block.Total < rounds)
            blocks[block.Pulls] = new double[block.Size * block.Arms];
    }

    /// <summary>The shares over a block, arm after arm; or null past the rounds.</summary>
    public double[]? Of(BeliefBlock block) => block.Total < rounds ? blocks[block.InformativePulls()] : null;

    public void WriteShares(BeliefBlock block, Span<double> shares) => Of(block).CopyTo(shares);

    public void Allocate(ReadOnlySpan<Belief> arms, Span<double> allocation)
    {
        var (pulls, index) = LatticeAddress.Of(axes, arms, rounds);
        double[] shares = blocks[pulls];
        for (int arm = 0; arm < arms.Length; arm++)
            allocation[arm] = shares[arm * (shares.Length / arms.Length) + index];
    }
}
