using R2Bandit.Lattice;

namespace R2Bandit.Methods.General;

/// <summary>
/// <see cref="BellmanStep.Optimize"/>'s value for squared regret, over a whole block at once. Some minimiser mixes at
/// most two arms, so the value is the least over the pairs, and a pair's has a closed form with no branch.
/// </summary>
/// <param name="block">At least one arm is unknown.</param>
/// <param name="regrets">Each arm's regret over the block.</param>
/// <param name="futures">The expected value after pulling each unknown arm.</param>
/// <param name="values">Receives the values. All three are read, and this is written, up to a vector too far.</param>
internal sealed class BlockOptimum(
    BeliefBlock block, ArraySegment<double> regrets, double[] futures, ArraySegment<double> values) : IVectorJob<bool>
{
    public bool Run<T>()
        where T : struct, ILanes<T>
    {
        values.AsSpan(0, block.Size).Fill(double.PositiveInfinity);
        for (int arm = 0, position = 0; arm < block.Arms; arm++)
        {
            if (block.IsKnown(arm))
                continue;
            for (int other = 0, otherPosition = 0; other < block.Arms; other++)
            {
                if (block.IsKnown(other))
                    BesideKnown<T>(arm, position, other);
                else if (other < arm)
                    Between<T>(arm, position, other, otherPosition++);
            }

            position++;
        }

        return true;
    }

    [MethodImpl(Lanes.Hot)]
    private void Between<T>(int arm, int position, int other, int otherPosition)
        where T : struct, ILanes<T>
    {
        ref double regrets1 = ref RegretsOf(arm), regrets2 = ref RegretsOf(other), least = ref values.AsSpan()[0];
        ref double futures1 = ref futures[position * block.Size], futures2 = ref futures[otherPosition * block.Size];
        for (nint at = 0, end = block.Size; at < end; at += T.Count)
        {
            T regret1 = T.Load(in regrets1, at), regret2 = T.Load(in regrets2, at);
            T future1 = T.Load(in futures1, at), future2 = T.Load(in futures2, at);

            // The mix starts from the leader, whose regret may be far below the rounding of the other's.
            T firstLeads = T.LessThan(regret1, regret2), regret = T.Min(regret1, regret2);
            T future = T.Select(firstLeads, future1, future2), gap = T.Abs(regret1 - regret2);
            T extra = T.Select(firstLeads, future2, future1) - future;
            T share = T.Min(T.Max(T.MultiplyAdd(extra, -0.5, -regret * gap) / T.MultiplyAdd(gap, gap, 1e-200), 0), 1);
            regret = T.MultiplyAdd(share, gap, regret);
            T value = T.MultiplyAdd(regret, regret, T.MultiplyAdd(share, extra, future));
            T.Min(value, T.Load(in least, at)).Store(ref least, at);
        }
    }

    /// <summary>Pulling a known arm changes nothing, so the cost is for each pull of the unknown one.</summary>
    [MethodImpl(Lanes.Hot)]
    private void BesideKnown<T>(int arm, int position, int known)
        where T : struct, ILanes<T>
    {
        ref double own = ref RegretsOf(arm), knowns = ref RegretsOf(known), least = ref values.AsSpan()[0];
        ref double future = ref futures[position * block.Size];
        for (nint at = 0, end = block.Size; at < end; at += T.Count)
        {
            T regret = T.Load(in own, at), knownRegret = T.Load(in knowns, at), gap = regret - knownRegret;
            T cost = T.Select(T.LessThan(knownRegret, gap), knownRegret * gap * 4, regret * regret);
            T.Min(cost + T.Load(in future, at), T.Load(in least, at)).Store(ref least, at);
        }
    }

    private ref double RegretsOf(int arm) => ref regrets.AsSpan()[arm * block.Size];
}
