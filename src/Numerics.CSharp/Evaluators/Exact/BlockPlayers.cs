using R2Bandit.Lattice;
using R2Bandit.Policies;

namespace R2Bandit.Evaluators;

/// <summary>The ways to play a block: all at once where the policy allows it, and else belief by belief.</summary>
internal static class BlockPlayers
{
    public static BlockPlayer Thompson { get; } = (block, posterior, _, shares) =>
        ChancesBest(block, posterior).CopyTo(shares);

    public static BlockPlayer Guarded(double weight, BlockPlayer inner) => (block, posterior, chances, shares) =>
    {
        inner(block, posterior, chances, shares);
        GuardedAllocator.Mix(weight, ChancesBest(block, posterior), shares);
    };

    public static BlockPlayer Asking(LatticePolicy policy, CancellationToken cancellation) =>
        (block, posterior, chances, shares) =>
            Ask(policy, new BlockCursor(block, posterior), chances, shares, cancellation);

    private static Span<double> ChancesBest(BeliefBlock block, ArraySegment<double> posterior) =>
        posterior.AsSpan(BlockPosterior.ChanceOf(0, block.Arms) * block.Size, block.Arms * block.Size);

    [MethodImpl(Lanes.Hot)]
    private static void Ask(
        LatticePolicy policy, BlockCursor at, ReadOnlySpan<double> chances, Span<double> shares,
        CancellationToken cancellation)
    {
        var choose = policy.Bind(at);
        double[] here = new double[at.Block.Arms];
        shares.Clear();
        for (int index = 0; index < chances.Length; index++)
        {
            if (chances[index] == 0)
                continue;
            cancellation.ThrowIfCancellationRequested();
            at.MoveTo(index);
            choose(here);
            at.Scatter(here, shares);
        }
    }
}
