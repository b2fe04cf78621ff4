using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using R2Bandit.TwoArms;

namespace R2Bandit;

/// <summary>
/// Writes a policy's shares over a block, arm after arm. Where the chance is 0 any finite share will do.
/// </summary>
internal delegate void BlockPlayer(
    BeliefBlock block, ArraySegment<double> posterior, ReadOnlySpan<double> chances, Span<double> shares);

/// <summary>The ways to play a block: all at once where the policy allows it, and else belief by belief.</summary>
internal static class BlockPlayers
{
    public static BlockPlayer Thompson { get; } = (block, posterior, _, shares) =>
        posterior.AsSpan(BlockPosterior.ChanceOf(0, block.Arms) * block.Size, shares.Length).CopyTo(shares);

    public static BlockPlayer Asking(LatticePolicy policy, CancellationToken cancellation) =>
        (block, posterior, chances, shares) =>
            Ask(policy, new BlockCursor(block, posterior), chances, shares, cancellation);

    public static BlockPlayer Reading(ShareTable table) => (block, _, _, shares) => table.Of(block).CopyTo(shares);

    public static BlockPlayer Reading(AllocationTable table) => (block, _, _, shares) =>
    {
        for (int wins = 0; wins <= block.Pulls[0]; wins++)
            table.Row(block.Pulls[0], wins, block.Pulls[1]).CopyTo(shares[(wins * block.Strides[0])..]);
        GiveRestToSecondArm(shares);
    };

    public static BlockPlayer Reading(BandChoices choices) => (block, _, _, shares) =>
    {
        choices.WriteFirstShares(block, shares);
        GiveRestToSecondArm(shares);
    };

    /// <summary>IDS on two Beta arms, by the vectorised rule of the two-armed lattice.</summary>
    public static BlockPlayer PairIds(VectorWidth width) => Lanes.Run(width, new PairIdsJob());

    private static void GiveRestToSecondArm(Span<double> shares) =>
        TensorPrimitives.Subtract(1, shares[..(shares.Length / 2)], shares[(shares.Length / 2)..]);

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

    private sealed class PairIdsJob : IVectorJob<BlockPlayer>
    {
        public BlockPlayer Run<T>()
            where T : struct, ILanes<T> => (block, posterior, _, shares) => Play<T>(block, posterior, shares);

        /// <summary>Reads up to a vector past a row's regrets, into the chances that follow them.</summary>
        [MethodImpl(Lanes.Hot)]
        private static void Play<T>(BeliefBlock block, ReadOnlySpan<double> posterior, Span<double> shares)
            where T : struct, ILanes<T>
        {
            ArmSlice first = block.Slice(0), second = block.Slice(1);
            var rule = EvaluateIds<T>.ForCounts(first.Beliefs[0].Count, second.Beliefs[0].Count);
            int width = second.Means.Length;
            Span<double> others = stackalloc double[width + T.Count], row = stackalloc double[width + T.Count];
            second.Means.CopyTo(others);
            for (int wins = 0; wins < first.Means.Length; wins++)
            {
                var regrets = posterior.Slice(block.Size + wins * width, width + T.Count);
                for (int at = 0; at < width; at += T.Count)
                {
                    T gap = first.Means[wins] - T.Load(in others[at]);
                    var states = new States<T> { Regret = T.Load(in regrets[at]), Gap = gap };
                    rule.Share(states, new SquaredLoss<T>()).Store(ref row[at]);
                }

                row[..width].CopyTo(shares[(wins * width)..]);
            }

            GiveRestToSecondArm(shares);
        }
    }
}
