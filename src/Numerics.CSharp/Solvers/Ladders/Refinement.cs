namespace R2Bandit.Ladders;

/// <summary>Solves a ladder at three spacings, extrapolates, and refines until the error is small enough.</summary>
internal static class Refinement
{
    public const double DefaultSpacing = 0.08;

    private const double DefaultTolerance = 5e-3;
    private const double Shrink = 0.6;

    // Work is counted, not timed, so that the answer is the same on every machine.
    private const double MostWorkUnasked = 1e8, MostWork = 4e9, MostBytes = 4e8;

    // The error has parts of first and of second order. They would need 1 and 1/3 of the last change added again.
    private const double Overshoot = 0.75;

    // The parts can cancel in the differences, and what the grids cut off does not show in them at all.
    private const double LeastErrorPerSpacing = 2.5e-3;

    public static Estimate[] Solve(ILadder ladder, double? tolerance, RunControl control)
    {
        double mostWork = tolerance is null ? MostWorkUnasked : MostWork;
        double aim = tolerance ?? DefaultTolerance;
        var progress = control;
        for (double spacing = DefaultSpacing; ; spacing *= Shrink)
        {
            // Whether another round follows is not known ahead, so each takes half of the progress that is left.
            var estimates = At(ladder, spacing, progress.Step(0, 2));
            progress = progress.Step(1, 2);
            if (ladder.IsFarFromTie || estimates.All(stage => stage.Error <= aim * stage.Reading.Value)
                || !Affordable(ladder.Cost(spacing * Shrink), mostWork))
            {
                control.Checkpoint(1);
                return estimates;
            }
        }
    }

    /// <summary>The estimates from one spacing, twice it and four times it.</summary>
    public static Estimate[] At(ILadder ladder, double spacing, RunControl control)
    {
        var quiet = control with { Progress = null };
        var (coarse, middle) = (ladder.Solve(4 * spacing, quiet), ladder.Solve(2 * spacing, quiet));
        return [.. ladder.Solve(spacing, control).Select((fine, stage) => Combine(coarse[stage], middle[stage], fine))];

        Estimate Combine(Reading coarse, Reading middle, Reading fine)
        {
            var (rough, best) = (middle + Overshoot * (middle - coarse), fine + Overshoot * (fine - middle));
            double error = Math.Max(Math.Abs(best.Value - rough.Value), Math.Abs(fine.Value - middle.Value));
            double least = Math.Abs(best.Value) * (ladder.IsFarFromTie ? 10 : LeastErrorPerSpacing * spacing);
            return new(best, Math.Max(error, least));
        }
    }

    private static bool Affordable((double Work, double Bytes) cost, double mostWork) =>
        cost.Work <= mostWork && cost.Bytes <= Math.Min(MostBytes, MemoryBudget.Bytes);
}
