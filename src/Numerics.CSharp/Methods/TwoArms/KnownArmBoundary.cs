namespace R2Bandit.Methods.TwoArms;

/// <summary>
/// The states in which one arm has reached the truncation. Each row is computed as it is read, in place.
/// </summary>
internal abstract unsafe class KnownArmBoundary(LatticeProblem problem, Kernels kernels, Arena arena) : RowSource
{
    private readonly int rowLength = (BoundaryKernel.Martingales + problem.Stages) * problem.Stride;

    // One row for each state of the first arm at its truncation, and one for the kernel's benefits and shares.
    private readonly double* rows =
        arena.Allocate(
            (BoundaryKernel.Martingales + problem.Stages) * (long)problem.Stride * (problem.First.Depth + 2));

    protected LatticeProblem Problem => problem;

    [MethodImpl(Lanes.Hot)]
    public override void Read(int pulls1, int wins1, int pulls2, Window window, double* row, nint stageStride)
    {
        var work = Step(pulls1, wins1, pulls2);
        work.Length = pulls2 + 1;
        work.Stride = problem.Stride;
        work.Benefits = Row(problem.First.Depth + 1);
        work.Shares = work.Benefits + work.Stride;
        int length = window.Length(pulls2);
        for (int stage = 0; stage < problem.Stages; stage++, row += stageStride)
        {
            kernels.Boundary(work, stage);
            double* values = work.Here + (BoundaryKernel.Martingales + stage) * work.Stride;
            RowMemory.Copy(values + window.LeastWins, row + window.LeastWins, length);
        }
    }

    protected double* Row(int index) => rows + (long)index * rowLength;

    protected abstract BoundaryWork Step(int pulls1, int wins1, int pulls2);

    /// <summary>
    /// The first arm is known. A row belongs to its wins, and shortens as the second arm's pulls fall.
    /// </summary>
    public sealed class FirstKnown : KnownArmBoundary
    {
        public FirstKnown(LatticeProblem problem, Kernels kernels, Arena arena)
            : base(problem, kernels, arena)
        {
            var (known, unknown) = (problem.First, problem.Second);
            for (int wins = 0; wins <= known.Depth; wins++)
            {
                TerminalPosterior.AgainstKnown(
                    unknown, known.Mean(known.Depth, wins), Row(wins), problem.Stride, step: 1);
            }
        }

        protected override BoundaryWork Step(int pulls1, int wins1, int pulls2) => new()
        {
            Here = Row(wins1),
            Lost = Row(wins1),
            Won = Row(wins1) + 1,
            Unknown = new RowMean(Problem.Second.Alpha, Problem.Second.Count(pulls2), Varies: true),
            Known = new RowMean(Problem.First.Alpha + wins1, Problem.First.Count(pulls1), Varies: false),
        };
    }

    /// <summary>The second arm is known. A row belongs to the first arm's losses, and its wins fall in place.</summary>
    public sealed class SecondKnown : KnownArmBoundary
    {
        public SecondKnown(LatticeProblem problem, Kernels kernels, Arena arena)
            : base(problem, kernels, arena)
        {
            var (unknown, known) = (problem.First, problem.Second);
            for (int wins = 0; wins <= known.Depth; wins++)
            {
                double* column = Row(unknown.Depth) + wins;
                TerminalPosterior.AgainstKnown(
                    unknown, known.Mean(known.Depth, wins), column, problem.Stride, step: -rowLength);
            }
        }

        protected override BoundaryWork Step(int pulls1, int wins1, int pulls2) => new()
        {
            Here = Row(pulls1 - wins1),
            Won = Row(pulls1 - wins1),
            Lost = Row(pulls1 - wins1 + 1),
            Unknown = new RowMean(Problem.First.Alpha + wins1, Problem.First.Count(pulls1), Varies: false),
            Known = new RowMean(Problem.Second.Alpha, Problem.Second.Count(pulls2), Varies: true),
        };
    }
}
