using System.Runtime.InteropServices;

namespace R2Bandit.Methods.Ladders;

/// <summary>A banded matrix that takes expectations over one arm's next rung, for two fields at a time.</summary>
internal sealed class Transition
{
    private readonly (int First, double[] Weights)[] rows;

    // The same weights for a whole vector of rows: for each source node that any of them reads, one weight a row.
    private readonly (int First, double[] Weights)[] groups;

    public Transition((int First, double[] Weights)[] rows)
    {
        this.rows = rows;
        groups = [.. rows.Chunk(Lanes.Most).Select(Interleave)];
    }

    /// <summary>
    /// For the arm that indexes a rung pair's rows: a weighted sum of whole rows of the next rung pair.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    public void AcrossRows<T>(in RungPair next, int row, (int One, int Two) fields, Range columns, RowPair target)
        where T : struct, ILanes<T>
    {
        var (first, weights) = rows[row];
        ref double one = ref next.Row(first, fields.One)[0], two = ref next.Row(first, fields.Two)[0];
        nint rowLength = next.RowLength;
        for (int column = columns.Start.Value; column < columns.End.Value; column += T.Count)
        {
            T sumOne = 0, sumTwo = 0;
            nint at = column;
            foreach (double weight in weights)
            {
                sumOne = T.MultiplyAdd(weight, T.Load(in one, at), sumOne);
                sumTwo = T.MultiplyAdd(weight, T.Load(in two, at), sumTwo);
                at += rowLength;
            }

            sumOne.Store(ref target.One[column]);
            sumTwo.Store(ref target.Two[column]);
        }
    }

    /// <summary>
    /// For the arm that indexes a rung pair's columns: each entry is a weighted sum along the same row.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    public void AlongRow<T>(in RungPair next, int row, (int One, int Two) fields, Range columns, RowPair target)
        where T : struct, ILanes<T>
    {
        ref double one = ref next.Row(row, fields.One)[0], two = ref next.Row(row, fields.Two)[0];
        for (int column = columns.Start.Value; column < columns.End.Value; column += T.Count)
        {
            var (source, weights) = groups[column / Lanes.Most];
            ref double lanes = ref MemoryMarshal.GetArrayDataReference(weights);
            T sumOne = 0, sumTwo = 0;
            for (nint at = column % Lanes.Most, from = source; at < weights.Length; at += Lanes.Most, from++)
            {
                T weight = T.Load(in lanes, at);
                sumOne = T.MultiplyAdd(weight, Unsafe.Add(ref one, from), sumOne);
                sumTwo = T.MultiplyAdd(weight, Unsafe.Add(ref two, from), sumTwo);
            }

            sumOne.Store(ref target.One[column]);
            sumTwo.Store(ref target.Two[column]);
        }
    }

    private static (int First, double[] Weights) Interleave((int First, double[] Weights)[] group)
    {
        int first = group.Min(row => row.First), end = group.Max(row => row.First + row.Weights.Length);
        double[] weights = new double[(end - first) * Lanes.Most];
        for (int lane = 0; lane < group.Length; lane++)
        {
            for (int source = 0; source < group[lane].Weights.Length; source++)
                weights[(group[lane].First - first + source) * Lanes.Most + lane] = group[lane].Weights[source];
        }

        return (first, weights);
    }
}
