using System.Numerics;
using System.Runtime.InteropServices;
using R2Bandit.Beliefs;
using Band = R2Bandit.Methods.Optimum.BandBlock.Band;

namespace R2Bandit.Methods.Optimum;

/// <summary>
/// One block of the known-horizon recursion for two Beta arms. The option value after pulling arm k is
/// W_k = (m_k − max m) + (rounds − 1)·(E max m′ − max m) + E W′, and W = max W_k. Every term is small, and all vanish
/// away from the tie and from the bands of the next blocks, so only that stretch of each row is computed.
/// </summary>
internal sealed class BandStep<T>(BandArm rowArm, BandArm columnArm, double negligible, BandMemory memory)
    where T : struct, ILanes<T>
{
    /// <summary>
    /// The block before those that follow a pull of each arm. Fills the choices unless they are empty.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    public BandBlock Compute(
        int rowPulls, int columnPulls, int rounds, BandBlock below, BandBlock beside, Span<RowChoice> choices)
    {
        var block = new BandBlock(rowPulls + 1, memory);
        FindReach(columnPulls, below.Rows, beside.Rows, block.Rows);
        block.LayOut();
        for (int row = 0; row <= rowPulls; row++)
        {
            if (choices.IsEmpty)
                FillRow<ValuesOnly>(rowPulls, columnPulls, rounds, row, block, below, beside);
            else
                choices[row] = FillRow<WithChoices>(rowPulls, columnPulls, rounds, row, block, below, beside);
        }

        foreach (ref var band in block.Rows)
            band = Trimmed(band);
        return block;
    }

    /// <summary>The block after the last round, where nothing is left to earn.</summary>
    public BandBlock Empty(int rows) => new BandBlock(rows, memory).LayOut();

    /// <summary>For each row, the columns whose option value can be above 0.</summary>
    [MethodImpl(Lanes.Hot)]
    private void FindReach(int columnPulls, Span<Band> below, Span<Band> beside, Span<Band> bands)
    {
        double[] nextMeans = rowArm.Means(bands.Length);
        double count = columnArm.Prior.Count + columnPulls;
        double alpha = columnArm.Prior.Alpha;
        for (int row = 0; row < bands.Length; row++)
        {
            // First the columns where one pull can change the leader.
            int from = (int)double.ClampNative(nextMeans[row] * count - alpha - 1, 0, columnPulls + 1);
            int to = (int)double.ClampNative(nextMeans[row + 1] * count - alpha + 3, 0, columnPulls + 1);
            var reach = Joined(Joined(new Band(from, to), below[row], 0), below[row + 1], 0);
            reach = Joined(reach, beside[row], 1);
            bands[row] = new Band(Math.Max(0, reach.From), Math.Min(columnPulls + 1, reach.To));
        }
    }

    [MethodImpl(Lanes.Inline)]
    private static Band Joined(Band band, Band other, int shift) =>
        other.IsEmpty ? band : new Band(Math.Min(band.From, other.From - shift), Math.Max(band.To, other.To));

    [MethodImpl(Lanes.Inline)]
    private Band Trimmed(Band band)
    {
        var (from, to, origin) = band;
        while (from < to && band[from] <= negligible)
            from++;
        while (from < to && band[to - 1] <= negligible)
            to--;
        return new Band(from, to, origin);
    }

    /// <summary>Writes up to a vector past the row's end, into the next row or the margin.</summary>
    [MethodImpl(Lanes.Hot)]
    private RowChoice FillRow<TOutput>(
        int rowPulls, int columnPulls, int rounds, int row, BandBlock block, BandBlock below, BandBlock beside)
        where TOutput : struct
    {
        var (from, to, _) = block.Rows[row];
        Row lost = new(below, row), won = new(below, row + 1);
        Row otherLost = new(beside, row), otherWon = new(beside, row, shift: 1);
        ref double values = ref block.Rows[row][0];
        ref double means = ref MemoryMarshal.GetArrayDataReference(columnArm.Means(columnPulls));
        ref double rises = ref MemoryMarshal.GetArrayDataReference(columnArm.Rises(columnPulls));
        T mean = rowArm.Means(rowPulls)[row], rise = rowArm.Rises(rowPulls)[row];
        T later = rounds - 1, columns = Lanes.Indices<T>() + from;
        int clear = from, tied = from;
        for (nint at = from; at < to; at += T.Count, columns += T.Count)
        {
            T other = T.Load(in means, at), otherRise = T.Load(in rises, at);
            T gap = mean - other;
            T afterRow = Expected(lost.Load(at, columns), won.Load(at, columns), mean);
            T afterColumn = Expected(otherLost.Load(at, columns), otherWon.Load(at, columns), other);
            T byRow = T.MultiplyAdd(later, LeadGained(rise, mean, gap), afterRow + T.Min(gap, 0));
            T byColumn = T.MultiplyAdd(later, LeadGained(otherRise, other, -gap), afterColumn - T.Max(gap, 0));
            T.Max(byRow, byColumn).Store(ref values, at);
            if (typeof(TOutput) == typeof(ValuesOnly))
                continue;

            // The one tie rule, on the total rewards that these option values stand for.
            T slack = T.Max(mean, other) * (rounds * Ties.Tolerance);
            uint inRow = T.Bits(T.LessThan(columns, to));
            clear += BitOperations.PopCount(inRow & T.Bits(T.LessThan(byColumn + slack, byRow)));
            tied += BitOperations.PopCount(inRow & ~T.Bits(T.LessThan(byRow + slack, byColumn)));
        }

        return new RowChoice((ushort)clear, (ushort)tied);
    }

    [MethodImpl(Lanes.Inline)]
    private static T Expected(T lost, T won, T mean) => T.MultiplyAdd(mean, won - lost, lost);

    /// <summary>E max m′ − max m for one pull of an arm with the given lead: a tent over the tie.</summary>
    [MethodImpl(Lanes.Inline)]
    private static T LeadGained(T rise, T mean, T lead) => T.Max(0, T.MultiplyAdd(mean, lead, rise) - T.Max(lead, 0));

    private readonly struct ValuesOnly;

    private readonly struct WithChoices;

    /// <summary>A row of a later block, read some columns further on, with zeros outside its band.</summary>
    private readonly ref struct Row
    {
        private readonly ref double values;
        private readonly T center;
        private readonly T radius;

        [MethodImpl(Lanes.Inline)]
        public Row(BandBlock block, int row, int shift = 0)
        {
            var (from, to, _) = block.Rows[row];
            values = ref block.Rows[row][shift];
            center = 0.5 * (from + to - 1) - shift;
            radius = 0.5 * (to - from);
        }

        [MethodImpl(Lanes.Inline)]
        public T Load(nint at, T columns) =>
            T.Select(T.LessThan(T.Abs(columns - center), radius), T.Load(in values, at), 0);
    }
}
