using System.Buffers;

namespace R2Bandit;

/// <summary>
/// The option value of two arms with given pulls: what optimal play earns beyond pulling today's leader to the end.
/// There is a row for each number of wins of one arm. It holds a band of the other arm's wins around the tie, and
/// the value is 0 outside the band.
/// </summary>
internal sealed class BandBlock
{
    private readonly ArrayPool<double> pool;

    /// <summary>A block whose rows have room for the given bands, and whose values are not yet set.</summary>
    public BandBlock(Band[] rows, int columns, ArrayPool<double> pool)
    {
        (Rows, this.pool) = (rows, pool);

        // Vectors are loaded from any column of a row, and masked afterwards: the margins keep them in the array.
        int margin = columns + 2 * Lanes.Most;
        int end = margin;
        foreach (ref var row in rows.AsSpan())
        {
            row = row with { Origin = end - row.From };
            end += row.To - row.From;
        }

        Values = pool.Rent(end + margin);
    }

    public Band[] Rows { get; }

    public double[] Values { get; }

    /// <summary>The block after the last round, where no option is left.</summary>
    public static BandBlock Zero(int rows, int columns, ArrayPool<double> pool) => new(new Band[rows], columns, pool);

    /// <summary>The same values with the arms swapped.</summary>
    public BandBlock Transposed(int columns)
    {
        var bands = new Band[columns];
        for (int row = 0; row < Rows.Length; row++)
        {
            for (int column = Rows[row].From; column < Rows[row].To; column++)
                bands[column] = new Band(bands[column].IsEmpty ? row : bands[column].From, row + 1);
        }

        var transposed = new BandBlock(bands, Rows.Length, pool);
        for (int column = 0; column < columns; column++)
        {
            for (int row = bands[column].From; row < bands[column].To; row++)
                transposed.Values[bands[column].Origin + row] = At(row, column);
        }

        return transposed;
    }

    public double At(int row, int column) =>
        column >= Rows[row].From && column < Rows[row].To ? Values[Rows[row].Origin + column] : 0;

    public void Release() => pool.Return(Values);

    /// <summary>The columns from one up to before another. Column c is stored at Origin + c.</summary>
    public readonly record struct Band(int From, int To, int Origin = 0)
    {
        public bool IsEmpty => From >= To;
    }
}
