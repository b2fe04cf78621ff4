namespace R2Bandit.Methods.TwoArms;

/// <summary>
/// An edge with the arms swapped, which for equal priors is the edge of a tile that is never swept. A row of it is
/// a column of the edge, so it turns eight at a time: each cache line of the edge is then fetched once.
/// </summary>
internal sealed unsafe class Mirror(LatticeProblem problem, Arena arena) : RowSource
{
    private const int Group = Lanes.Most, Lookahead = 24;

    private readonly nint stride = problem.Stride;
    private readonly int stages = problem.Stages;
    private readonly double* turned = arena.Allocate((long)problem.TileSide * problem.Stages * Group * problem.Stride);
    private readonly (int LeastWins1, int Start, int Stop)[] held = new (int, int, int)[problem.TileSide];
    private Edge? edge;

    public Mirror Of(Edge original)
    {
        edge = original;
        edge.KeepsRows = true;
        Array.Clear(held);
        return this;
    }

    [MethodImpl(Lanes.Hot)]
    public override void Read(int pulls1, int wins1, int pulls2, Window window, double* row, nint stageStride)
    {
        int slot = pulls1 - 1 - pulls2, start = window.LeastWins, stop = start + window.Length(pulls2);
        double* group = turned + slot * stages * Group * stride;
        ref var have = ref held[slot];
        if (wins1 < have.LeastWins1 || start < have.Start || stop > have.Stop)
        {
            // The windows of the coming rows start a little lower.
            have = (wins1 & -Group, Math.Max(0, start - 2 * Group), stop);
            Turn(edge!.RowsAt(pulls1 + pulls2), have, group);
        }

        for (int stage = 0; stage < stages; stage++, row += stageStride)
        {
            RowMemory.Copy(
                group + (stage * Group + wins1 - have.LeastWins1) * stride + start, row + start, stop - start);
        }
    }

    [MethodImpl(Lanes.Hot)]
    private void Turn(StoredRow* rows, (int LeastWins1, int Start, int Stop) part, double* group)
    {
        for (int stage = 0; stage < stages; stage++, group += Group * stride)
        {
            for (int wins2 = part.Start; wins2 < part.Stop; wins2++)
            {
                // Each step is in another row of the edge, which the processor would not foresee.
                var (stored, coming) = (rows[wins2], rows[Math.Min(wins2 + Lookahead, part.Stop - 1)]);
                RowMemory.Prefetch(coming.Values + stage * coming.Size + (part.LeastWins1 - coming.LeastWins), Group);
                double* values = stored.Values + stage * stored.Size, column = group + wins2;
                for (int at = part.LeastWins1 - stored.LeastWins, end = at + Group; at < end; at++, column += stride)
                    *column = (uint)at < (uint)stored.Length ? values[at] : 0;
            }
        }
    }
}
