using R2Bandit.Policies;

namespace R2Bandit.Methods.TwoArms;

/// <summary>
/// Sweeps two unknown arms in tiles. A tile can start when its two neighbours with more pulls are done, so threads take
/// tiles from a front that moves from the truncation to the prior. Which thread takes a tile changes no number.
/// </summary>
internal sealed class Wavefront
{
    private readonly LatticeProblem problem;
    private readonly Kernels kernels;
    private readonly Arena arena;
    private readonly RunControl run;
    private readonly int tiles1, tiles2;
    private readonly double totalSize, stockBytes;
    private readonly object gate = new();
    private readonly List<Job> ready = [];
    private readonly Stack<Edge> spareEdges = new();

    // The input waiting for the next tile in each line of tiles, and how many tiles of the line are done.
    private readonly RowSource?[] sides, tops;
    private readonly int[] doneWith1, doneWith2;
    private readonly Lazy<KnownArmBoundary> firstKnown, secondKnown;
    private double doneSize;
    private bool isOver;

    private Wavefront(LatticeProblem problem, Kernels kernels, Arena arena, RunControl run)
    {
        (this.problem, this.kernels, this.arena, this.run) = (problem, kernels, arena, run);
        tiles1 = (problem.First.Depth - 1) / problem.TileSide + 1;
        tiles2 = (problem.Second.Depth - 1) / problem.TileSide + 1;
        (sides, tops) = (new RowSource?[tiles2], new RowSource?[tiles1]);
        (doneWith1, doneWith2) = (new int[tiles1], new int[tiles2]);
        firstKnown = new(() => new KnownArmBoundary.FirstKnown(problem, kernels, arena));
        secondKnown = new(() => new KnownArmBoundary.SecondKnown(problem, kernels, arena));
        for (int index1 = 0; index1 < tiles1; index1++)
        {
            for (int index2 = 0; Exists(index1, index2); index2++)
                totalSize += Tile.At(problem, index1, index2).Size;
        }

        stockBytes = LatticeSize.Bytes(problem with { TabulatedRounds = 0 }, threads: 1) / 2;
        ready.Add(new Job(0, 0));
    }

    public static SweepRecord Sweep(LatticeProblem problem, StageKind kind, AllocationTable? table, RunControl run)
    {
        using var arena = new Arena(problem.Stages * problem.Stride);
        var front = new Wavefront(problem, Kernels.For(kind, problem.Power, run.Width), arena, run);
        var skipping = new SkipBound(problem);
        var record = new SweepRecord(problem.Stages, table);
        int threads = Math.Min(run.Threads, Math.Min(front.tiles1, front.tiles2));
        run.For(threads, _ => front.Work(new TileSweep(problem, front.kernels, skipping, record, arena)));
        record.SkippedValue = skipping.ErrorBound;
        return record;
    }

    private void Work(TileSweep sweep)
    {
        try
        {
            var mirror = new Lazy<Mirror>(() => new Mirror(problem, arena), isThreadSafe: false);
            while (Take() is { } job)
            {
                var tile = Tile.At(problem, job.Index1, job.Index2);
                var borders = Borders(job, tile, mirror);
                sweep.Run(tile, borders, run.Cancellation);
                Finish(job, tile, borders);
            }
        }
        finally
        {
            // After a failure too, or the other threads would wait for ever.
            lock (gate)
            {
                isOver = true;
                Monitor.PulseAll(gate);
            }
        }
    }

    /// <summary>The ready tile with the most pulls, which keeps the front short.</summary>
    private Job? Take()
    {
        // The first tiles run one after another. A thread that has to wait takes the others' page faults meanwhile.
        while (IsIdle() && arena.TryStock(stockBytes))
            _ = firstKnown.Value;

        lock (gate)
        {
            while (ready.Count == 0 && !isOver)
                Monitor.Wait(gate);
            if (isOver)
                return null;
            var job = ready[0];
            foreach (var other in ready)
                job = other.Index1 + other.Index2 < job.Index1 + job.Index2 ? other : job;
            ready.Remove(job);
            return job;
        }
    }

    private bool IsIdle()
    {
        lock (gate)
            return ready.Count == 0 && !isOver;
    }

    private TileBorders Borders(Job job, Tile tile, Lazy<Mirror> mirror)
    {
        var (index1, index2) = job;
        var top = index2 == 0 ? secondKnown.Value : tops[index1]!;
        var side = index1 == 0 ? firstKnown.Value
            : Exists(index1 - 1, index2) ? sides[index2]!
            : mirror.Value.Of((Edge)top);
        return new TileBorders(side, top, EdgeFor(index1 + 1, index2, tile), EdgeFor(index1, index2 + 1, tile));
    }

    private Edge? EdgeFor(int index1, int index2, Tile writer)
    {
        lock (gate)
        {
            return Exists(index1, index2)
                ? (spareEdges.TryPop(out var edge) ? edge : new(problem, arena)).Reset(writer)
                : null;
        }
    }

    private void Finish(Job job, Tile tile, TileBorders borders)
    {
        var (index1, index2) = job;
        lock (gate)
        {
            foreach (var used in (ReadOnlySpan<RowSource>)[borders.Side, borders.Top])
            {
                if (used is Edge edge)
                    spareEdges.Push(edge.Reset(tile));
            }

            (sides[index2], tops[index1]) = (borders.NextSide, borders.NextTop);
            (doneWith1[index1], doneWith2[index2]) = (index2 + 1, index1 + 1);
            Offer(index1 + 1, index2);
            Offer(index1, index2 + 1);
            isOver |= tile.Low1 + tile.Low2 == 0;
            doneSize += tile.Size;
            Monitor.PulseAll(gate);
            run.Checkpoint(doneSize / totalSize);
        }
    }

    private void Offer(int index1, int index2)
    {
        if (!Exists(index1, index2))
            return;
        bool hasSide = !Exists(index1 - 1, index2) || doneWith2[index2] == index1;
        if (hasSide && doneWith1[index1] == index2)
            ready.Add(new Job(index1, index2));
    }

    /// <summary>Of two tiles that mirror each other, the one with the longer rows is swept.</summary>
    private bool Exists(int index1, int index2) =>
        index1 >= 0 && index1 < tiles1 && index2 < tiles2 && (!problem.IsSymmetric || index1 >= index2);

    private sealed record Job(int Index1, int Index2);
}
