namespace R2Bandit.Methods.TwoArms;

/// <summary>
/// The values for one state of the first arm against a tile's rows, the most pulls first, and the two martingales
/// in the row above. Only the window holds values; the rest is left over from other states.
/// </summary>
internal sealed unsafe class Plane(LatticeProblem problem, Arena arena)
{
    private readonly int stride = problem.Stride;
    private readonly int stages = problem.Stages;

    public nint StageStride { get; } = problem.TileSide * problem.Stride;

    public double* Values { get; } = arena.Allocate((long)problem.Stages * problem.TileSide * problem.Stride);

    public double* TopRegrets { get; } = arena.Allocate(problem.Stride);

    public double* TopChances { get; } = arena.Allocate(problem.Stride);

    public Window Window { get; set; }

    public double* Row(in Tile tile, int pulls2) => Values + (tile.High2 - 1 - pulls2) * stride;

    /// <summary>Zeroes the skipped states that a reader with the given window would see.</summary>
    [MethodImpl(Lanes.Hot)]
    public void Cover(in Tile tile, Window reader)
    {
        int before = Window.LeastWins - reader.LeastWins, after = Window.LeastLosses - reader.LeastLosses;
        if (before > 0)
            Clear(tile.Rows, Values + reader.LeastWins, before, stride);
        if (after > 0)
            Clear(tile.Rows, Values + tile.High2 - Window.LeastLosses, after, stride - 1);
    }

    [MethodImpl(Lanes.Inline)]
    private void Clear(int rows, double* start, int length, int rowStep)
    {
        for (int stage = 0; stage < stages; stage++, start += StageStride)
        {
            for (int column = 0; column < length; column++)
            {
                for (int row = 0; row < rows; row++)
                    start[row * rowStep + column] = 0;
            }
        }
    }
}
