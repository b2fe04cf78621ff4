namespace R2Bandit.Methods.Optimum;

/// <summary>
/// The option value of two arms with given pulls: what optimal play earns beyond pulling today's leader to the end.
/// There is a row for each number of wins of one arm. It holds a band of the other arm's wins around the tie, and
/// the value is 0 outside the band.
/// </summary>
internal sealed unsafe class BandBlock
{
    private readonly BandMemory memory;
    private readonly List<nint> chunks = [];
    private readonly Band* bands;
    private readonly int rows;

    /// <summary>A block whose bands are all empty.</summary>
    public BandBlock(int rows, BandMemory memory)
    {
        (this.rows, this.memory) = (rows, memory);
        bands = (Band*)Rent();
        Rows.Clear();
    }

    public Span<Band> Rows => new(bands, rows);

    /// <summary>Gives each row's band a place for its values, which are not yet set.</summary>
    [MethodImpl(Lanes.Hot)]
    public BandBlock LayOut()
    {
        // A row is written up to a vector past its end.
        int room = memory.ChunkLength - Lanes.Most;
        double* next = (double*)(bands + rows), end = (double*)bands + room;
        foreach (ref var row in Rows)
        {
            if (next + (row.To - row.From) > end)
                end = (next = Rent()) + room;
            row = row with { Origin = (nint)(next - row.From) };
            next += row.To - row.From;
        }

        return this;
    }

    /// <summary>The same values with the arms swapped.</summary>
    [MethodImpl(Lanes.Hot)]
    public BandBlock Transposed(int columns)
    {
        var transposed = new BandBlock(columns, memory);
        var swapped = transposed.Rows;
        for (int row = 0; row < rows; row++)
        {
            for (int column = bands[row].From; column < bands[row].To; column++)
                swapped[column] = new Band(swapped[column].IsEmpty ? row : swapped[column].From, row + 1);
        }

        transposed.LayOut();
        for (int column = 0; column < columns; column++)
        {
            for (int row = swapped[column].From; row < swapped[column].To; row++)
                swapped[column][row] = At(row, column);
        }

        return transposed;
    }

    [MethodImpl(Lanes.Inline)]
    public double At(int row, int column) =>
        column >= bands[row].From && column < bands[row].To ? bands[row][column] : 0;

    public void Release() => memory.Return(chunks);

    private double* Rent()
    {
        chunks.Add((nint)memory.Rent());
        return (double*)chunks[^1];
    }

    /// <summary>The columns from one up to before another. The origin is where column 0 would be.</summary>
    public readonly record struct Band(int From, int To, nint Origin = 0)
    {
        public bool IsEmpty => From >= To;

        public ref double this[int column] => ref ((double*)Origin)[column];
    }
}
