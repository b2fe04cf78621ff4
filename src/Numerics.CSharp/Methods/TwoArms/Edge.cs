namespace R2Bandit.Methods.TwoArms;

/// <summary>One row of an edge: each stage's values in turn, cut to a window.</summary>
internal unsafe struct StoredRow
{
    public double* Values;
    public int LeastWins;
    public int Length;

    /// <summary>The room that each stage takes: whole cache lines.</summary>
    public readonly int Size => (Length + Lanes.Most - 1) & -Lanes.Most;
}

/// <summary>
/// The rows that a finished tile leaves for a neighbour. They lie along one side of the tile, so one arm's pulls
/// are the same in all of them. Edges are all that is kept between tiles. Rows are read in the order that they were
/// written, so the reader's own output goes into the memory that it has just read, while that is in the cache.
/// </summary>
internal sealed unsafe class Edge(LatticeProblem problem, Arena arena) : RowSource
{
    private readonly int wins1Count = problem.First.Depth + 1;
    private readonly StoredRow* rows = (StoredRow*)arena.Allocate(2L * problem.TileSide * (problem.First.Depth + 1));
    private readonly int stages = problem.Stages;
    private readonly List<nint> chunks = [];
    private int chunksRead, leastPulls, latestLength;
    private double* next, chunkEnd, fetched;

    /// <summary>Set when a mirror also reads the rows, in another order.</summary>
    public bool KeepsRows { get; set; }

    /// <summary>Gives the rows' memory back, and readies the edge for a tile to write.</summary>
    public Edge Reset(Tile tile)
    {
        while (chunksRead < chunks.Count)
            arena.Return(chunks[chunksRead++]);
        chunks.Clear();
        (chunksRead, leastPulls, KeepsRows) = (0, tile.Low1 + tile.Low2, false);
        next = chunkEnd = null;
        return this;
    }

    /// <summary>The rows with the given pulls of both arms together, by the first arm's wins.</summary>
    public StoredRow* RowsAt(int totalPulls) => rows + (totalPulls - leastPulls) * wins1Count;

    [MethodImpl(Lanes.Hot)]
    public void Write(int pulls1, int wins1, int pulls2, Window window, double* row, nint stageStride)
    {
        var stored = new StoredRow { LeastWins = window.LeastWins, Length = window.Length(pulls2) };
        latestLength = stored.Size * stages;
        if (chunkEnd - next < latestLength)
        {
            next = arena.RentChunk();
            chunkEnd = next + arena.ChunkLength;
            chunks.Add((nint)next);
        }

        RowsAt(pulls1 + pulls2)[wins1] = stored with { Values = next };
        for (int stage = 0; stage < stages; stage++, next += stored.Size)
            RowMemory.Copy(row + stage * stageStride + window.LeastWins, next, stored.Length);
        fetched = next;
    }

    [MethodImpl(Lanes.Hot)]
    public override void Read(int pulls1, int wins1, int pulls2, Window window, double* row, nint stageStride)
    {
        var stored = RowsAt(pulls1 + pulls2)[wins1];
        if (!KeepsRows && (ulong)(stored.Values - (double*)chunks[chunksRead]) >= (ulong)arena.ChunkLength)
            arena.Return(chunks[chunksRead++]);

        int start = window.LeastWins, stop = start + window.Length(pulls2);
        int from = Math.Clamp(stored.LeastWins, start, stop);
        int to = Math.Clamp(stored.LeastWins + stored.Length, from, stop);
        for (int stage = 0; stage < stages; stage++, row += stageStride)
        {
            RowMemory.Clear(row + start, from - start);
            RowMemory.Copy(stored.Values + stage * stored.Size + (from - stored.LeastWins), row + from, to - from);
            RowMemory.Clear(row + to, stop - to);
        }

        latestLength = stored.Size * stages;
        fetched = stored.Values + latestLength;
    }

    [MethodImpl(Lanes.Hot)]
    public override void Prefetch()
    {
        RowMemory.Prefetch(fetched, latestLength);
        fetched += latestLength;
    }
}
