using System.Buffers;

namespace R2Bandit.Methods.Optimum;

/// <summary>
/// The option value of two arms with given pulls: what optimal play earns beyond pulling today's leader to the end.
/// There is a row for each number of wins of one arm. It holds a band of the other arm's wins around the tie, and
/// the value is 0 outside the band.
/// </summary>
internal sealed class BandBlock
{
    private readonly Pools pools;
    private readonly Band[] bands;
    private readonly int rows;

    /// <summary>A block whose bands are all empty.</summary>
    public BandBlock(int rows, Pools pools)
    {
        (this.rows, this.pools, bands) = (rows, pools, pools.Bands.Rent(rows));
        Rows.Clear();
    }

    public Span<Band> Rows => bands.AsSpan(0, rows);

    public double[] Values { get; private set; } = [];

    /// <summary>Gives each row's band its place in the values, which are not yet set.</summary>
    [MethodImpl(Lanes.Hot)]
    public BandBlock LayOut(int columns)
    {
        // Vectors are loaded from any column of a row, and masked afterwards: the margins keep them in the array.
        int margin = columns + 2 * Lanes.Most;
        int end = margin;
        foreach (ref var row in Rows)
        {
            row = row with { Origin = end - row.From };
            end += row.To - row.From;
        }

        Values = pools.Values.Rent(end + margin);
        return this;
    }

    /// <summary>The same values with the arms swapped.</summary>
    [MethodImpl(Lanes.Hot)]
    public BandBlock Transposed(int columns)
    {
        var transposed = new BandBlock(columns, pools);
        var swapped = transposed.Rows;
        for (int row = 0; row < rows; row++)
        {
            for (int column = bands[row].From; column < bands[row].To; column++)
                swapped[column] = new Band(swapped[column].IsEmpty ? row : swapped[column].From, row + 1);
        }

        double[] values = transposed.LayOut(rows).Values;
        for (int column = 0; column < columns; column++)
        {
            for (int row = swapped[column].From; row < swapped[column].To; row++)
                values[swapped[column].Origin + row] = At(row, column);
        }

        return transposed;
    }

    [MethodImpl(Lanes.Inline)]
    public double At(int row, int column) =>
        column >= bands[row].From && column < bands[row].To ? Values[bands[row].Origin + column] : 0;

    public void Release()
    {
        pools.Bands.Return(bands);
        pools.Values.Return(Values);
    }

    /// <summary>The columns from one up to before another. Column c is stored at Origin + c.</summary>
    public readonly record struct Band(int From, int To, int Origin = 0)
    {
        public bool IsEmpty => From >= To;
    }

    /// <summary>
    /// The memory of one sweep. The last array to be released is the next to be used, while it is in cache.
    /// </summary>
    public sealed class Pools
    {
        public ArrayPool<Band> Bands { get; } = ArrayPool<Band>.Create(1 << 12, 1 << 13);

        public ArrayPool<double> Values { get; } = ArrayPool<double>.Create(1 << 22, 1 << 13);
    }
}
