namespace R2Bandit.Methods.TwoArms;

/// <summary>Where a tile's values come from and go. An edge that nobody will read is null.</summary>
/// <param name="Side">The rows with one more pull of the first arm than the tile has.</param>
/// <param name="Top">The rows with one more pull of the second arm.</param>
/// <param name="NextSide">Receives the tile's rows with the fewest pulls of the first arm.</param>
/// <param name="NextTop">Receives those with the fewest pulls of the second.</param>
internal readonly record struct TileBorders(RowSource Side, RowSource Top, Edge? NextSide, Edge? NextTop)
{
    [MethodImpl(Lanes.Inline)]
    public void Prefetch()
    {
        Side.Prefetch();
        Top.Prefetch();
        NextSide?.Prefetch();
        NextTop?.Prefetch();
    }
}

/// <summary>
/// One thread's walk through a tile. A state of the first arm needs only its two successors, so the walk takes
/// its wins from high to low and keeps one plane for each number of losses: few enough to stay in the cache.
/// </summary>
internal sealed unsafe class TileSweep
{
    private readonly LatticeProblem problem;
    private readonly Kernels kernels;
    private readonly SkipBound skipping;
    private readonly SweepRecord record;
    private readonly Plane[] planes;
    private readonly SkipBound.Threshold[] thresholds;
    private readonly Window[] guesses;
    private readonly double* topValues, martingales, differences, shares;
    private Tile tile;

    public TileSweep(LatticeProblem problem, Kernels kernels, SkipBound skipping, SweepRecord record, Arena arena)
    {
        (this.problem, this.kernels, this.skipping, this.record) = (problem, kernels, skipping, record);
        planes = new Plane[problem.TileSide + 1];
        for (int index = 0; index < planes.Length; index++)
            planes[index] = new Plane(problem, arena);
        thresholds = new SkipBound.Threshold[planes.Length];
        guesses = new Window[planes.Length];
        topValues = arena.Allocate(problem.Stages * problem.Stride);
        martingales = arena.Allocate(2 * problem.Stride);
        differences = arena.Allocate(problem.TileSide * problem.Stride);
        shares = arena.Allocate(problem.TileSide * problem.Stride);
    }

    [MethodImpl(Lanes.Hot)]
    public void Run(Tile next, TileBorders borders, CancellationToken cancellation)
    {
        tile = next;
        bool tabulates = record.Tabulates(tile.Low1 + tile.Low2);
        for (int pulls1 = tile.Low1; pulls1 <= tile.High1; pulls1++)
            thresholds[pulls1 - tile.Low1] = tabulates ? SkipBound.Threshold.None : skipping.At(pulls1, tile.Low2);

        long states = 0;
        for (int wins1 = tile.High1; wins1 >= 0; wins1--)
        {
            cancellation.ThrowIfCancellationRequested();
            var lost = LoadSide(wins1, borders.Side);
            for (int pulls1 = tile.High1 - 1; pulls1 >= Math.Max(wins1, tile.Low1); pulls1--)
            {
                var plane = planes[(pulls1 - wins1) % planes.Length];
                Update(pulls1, wins1, plane, lost, borders);
                borders.NextTop?.Write(
                    pulls1, wins1, tile.Low2, plane.Window, plane.Row(tile, tile.Low2), plane.StageStride);
                states += tile.Rows * (2 * plane.Window.Length(tile.Low2) + tile.Rows - 1L) / 2;
                lost = plane;
            }

            for (int pulls2 = tile.High2 - 1; wins1 <= tile.Low1 && pulls2 >= tile.Low2; pulls2--)
            {
                borders.NextSide?.Write(
                    tile.Low1, wins1, pulls2, lost.Window, lost.Row(tile, pulls2), lost.StageStride);
            }
        }

        record.Count(states);
    }

    private Plane LoadSide(int wins1, RowSource side)
    {
        var plane = planes[(tile.High1 - wins1) % planes.Length];
        plane.Window = WindowAt(tile.High1, wins1);
        for (int pulls2 = tile.High2 - 1; pulls2 >= tile.Low2; pulls2--)
            side.Read(tile.High1, wins1, pulls2, plane.Window, plane.Row(tile, pulls2), plane.StageStride);
        var shapes = problem.First.Shapes(tile.High1, wins1);
        TerminalPosterior.AgainstBeta(shapes, problem.Second, tile.High2, plane.TopRegrets, plane.TopChances);
        return plane;
    }

    /// <summary>
    /// Solves one state of the first arm against all the tile's rows. The plane arrives holding the values after that
    /// arm wins, which no other state needs, so they are overwritten.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    private void Update(int pulls1, int wins1, Plane plane, Plane lost, in TileBorders borders)
    {
        var window = WindowAt(pulls1, wins1);
        plane.Cover(tile, window);
        lost.Cover(tile, window);
        plane.Window = window;
        borders.Top.Read(pulls1, wins1, tile.High2, window, topValues, problem.Stride);
        borders.Prefetch();

        double mean1 = problem.First.Mean(pulls1, wins1);
        int length = tile.High2 + 1;
        kernels.Average(new(plane.TopRegrets, length), new(lost.TopRegrets, length), mean1);
        if (kernels.ReadsChance)
            kernels.Average(new(plane.TopChances, length), new(lost.TopChances, length), mean1);

        bool isPrior = pulls1 + tile.Low2 == 0, tabulates = record.Tabulates(pulls1 + tile.Low2);
        var work = Describe(plane, lost, pulls1, mean1);
        for (int stage = 0; stage < problem.Stages; stage++)
        {
            var output = isPrior || tabulates ? KernelOutput.Shares
                : stage + 1 < problem.Stages ? KernelOutput.Differences
                : KernelOutput.Values;
            kernels.Plane(work, stage, output);
            int last = (tile.Rows - 1) * problem.Stride;
            if (isPrior)
                record.Prior[stage] = new PriorAnswer(work.Won[last], shares[last], differences[last]);
            work.Won += plane.StageStride;
            work.Lost += plane.StageStride;
            work.TopValues += problem.Stride;
        }

        for (int pulls2 = tile.Low2; pulls2 < tile.High2 && record.Tabulates(pulls1 + pulls2); pulls2++)
            record.Store(pulls1, wins1, pulls2, shares + (tile.High2 - 1 - pulls2) * problem.Stride);
    }

    [MethodImpl(Lanes.Inline)]
    private PlaneWork Describe(Plane plane, Plane lost, int pulls1, double mean1)
    {
        int start = plane.Window.LeastWins;
        return new PlaneWork
        {
            Won = plane.Values + start,
            Lost = lost.Values + start,
            TopValues = topValues + start,
            TopRegrets = plane.TopRegrets + start,
            TopChances = plane.TopChances + start,
            Regrets = martingales,
            Chances = martingales + problem.Stride,
            Differences = differences + start,
            Shares = shares + start,
            Rows = tile.Rows,
            Stride = problem.Stride,
            LeastWins = start,
            TopLength = plane.Window.Length(tile.High2),
            Mean1 = mean1,
            Count1 = problem.First.Count(pulls1),
            Alpha2 = problem.Second.Alpha,
            TopCount2 = problem.Second.Count(tile.High2),
        };
    }

    /// <summary>Starts on a cache line at every vector width, so that all widths visit the same states.</summary>
    [MethodImpl(Lanes.Inline)]
    private Window WindowAt(int pulls1, int wins1)
    {
        int index = pulls1 - tile.Low1;
        var window = guesses[index] = skipping.Find(pulls1, wins1, tile.Low2, thresholds[index], guesses[index]);
        return window with { LeastWins = window.LeastWins & -Lanes.Most };
    }
}
