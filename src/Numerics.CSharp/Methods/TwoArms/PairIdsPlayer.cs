using R2Bandit.Lattice;

namespace R2Bandit.Methods.TwoArms;

/// <summary>IDS over a block of two Beta arms, by the vectorised rule of the lattice.</summary>
internal sealed class PairIdsPlayer : IVectorJob<BlockPlayer>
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

        block.GiveRestToSecondArm(shares);
    }
}
