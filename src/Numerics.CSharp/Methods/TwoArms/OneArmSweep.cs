namespace R2Bandit.Methods.TwoArms;

/// <summary>A Beta arm against a known one: a single line of the boundary.</summary>
internal static unsafe class OneArmSweep
{
    public static SweepRecord Sweep(LatticeArm arm, double known, int stages, Kernels kernels, RunControl run)
    {
        int stride = LatticeProblem.StrideFor(arm.Depth + 1);
        using var arena = new Arena(stride);
        double* row = arena.Allocate((BoundaryKernel.Martingales + stages) * (long)stride);
        TerminalPosterior.AgainstKnown(arm, known, row, stride, step: 1);
        var work = new BoundaryWork
        {
            Here = row,
            Lost = row,
            Won = row + 1,
            Benefits = arena.Allocate(stride),
            Shares = arena.Allocate(stride),
            Stride = stride,
            Known = new RowMean(known, 1, Varies: false),
        };

        var record = new SweepRecord(stages, table: null);
        for (int pulls = arm.Depth - 1; pulls >= 0; pulls--)
        {
            work.Length = pulls + 1;
            work.Unknown = new RowMean(arm.Alpha, arm.Count(pulls), Varies: true);
            for (int stage = 0; stage < stages; stage++)
            {
                kernels.Boundary(work, stage);
                double value = row[(BoundaryKernel.Martingales + stage) * (long)stride];
                record.Prior[stage] = new PriorAnswer(value, work.Shares[0], -work.Benefits[0]);
            }

            run.Checkpoint(1 - (double)pulls * pulls / arm.Depth / arm.Depth);
        }

        return record;
    }
}
