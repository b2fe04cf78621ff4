namespace R2Bandit.Methods.Ladders;

/// <summary>
/// Solves a ladder at three spacings and extrapolates. Given a tolerance, it refines until that is met.
/// </summary>
internal static class Refinement
{
    // Every constant here is tuned; the coverage study in bench/ checks the errors that they give.
    private const double UsualSpacing = 0.08, FinestUnasked = 0.06, Shrink = 0.65;

    // The finest ladder is corrected by this part of its change from the one before. An error of first order in the
    // spacing would need 1, and one of second order 1/3; the real one has both.
    private const double Overshoot = 0.85;

    // The least relative error that is reported is Noise × spacing^1.5: where the nodes happen to fall beside a
    // policy's kinks moves the value in a way that three spacings can miss. A ladder that starts with single pulls
    // has less of it, and a prior with its mass at 0 or 1 has more.
    private const double Noise = 0.1, NoiseAfterSinglePulls = 0.6, NoiseWhenSpiked = 2;

    private const double FarFromTieError = 10;

    // The relative error of a kept table at its usual spacing, and the least part of that spacing to be used.
    private const double TableError = 0.003, FinestTable = 0.6;

    public static StageEstimate[] Solve(ILadder ladder, double? tolerance, RunControl run)
    {
        var rest = run;
        for (double spacing = DefaultSpacing(ladder); ; spacing *= Shrink)
        {
            // Whether another round follows is not known ahead, so each takes half of the progress that is left.
            var estimates = At(ladder, spacing, tolerance is null ? rest : rest.Step(0, 2));
            rest = rest.Step(1, 2);
            bool tooRough = estimates.Any(stage => stage.Error > tolerance * stage.Found.Value);
            if (!tooRough || ladder.IsFarFromTie || !Affordable(ladder.Cost(spacing * Shrink), run))
            {
                run.Checkpoint(1);
                return estimates;
            }
        }
    }

    /// <summary>
    /// The spacing at which any problem takes about the same time. It does not depend on the policies.
    /// </summary>
    public static double DefaultSpacing(ILadder ladder) =>
        Math.Max(FinestUnasked, UsualSpacing * Math.Cbrt(ladder.Cost(UsualSpacing).Beliefs / Limits.LadderStates));

    /// <summary>The factor on a kept table's spacing for a tolerance. Its error is of first order in it.</summary>
    public static double TableFineness(double? tolerance) => Math.Clamp(tolerance / TableError ?? 1, FinestTable, 1);

    /// <summary>The estimates from one spacing, twice it and four times it.</summary>
    public static StageEstimate[] At(ILadder ladder, double spacing, RunControl run)
    {
        var (coarsest, middling) = (ladder.Solve(4 * spacing, run.Quiet), ladder.Solve(2 * spacing, run.Quiet));
        var finest = ladder.Solve(spacing, run);
        return [.. finest.Select((fine, stage) => Combine(coarsest[stage], middling[stage], fine))];

        StageEstimate Combine(ValueAndBenefits coarse, ValueAndBenefits middle, ValueAndBenefits fine)
        {
            var (rough, best) = (middle + Overshoot * (middle - coarse), fine + Overshoot * (fine - middle));
            double error = Math.Max(Math.Abs(best.Value - rough.Value), Math.Abs(best.Value - fine.Value));
            double least = ladder.IsFarFromTie ? FarFromTieError : RelativeNoise(ladder, spacing);

            // Near a tie the benefits converge unevenly, and extrapolating them would add noise to the mix.
            return new(fine with { Value = best.Value }, Math.Max(error, least * Math.Abs(best.Value)));
        }
    }

    private static double RelativeNoise(ILadder ladder, double spacing)
    {
        double part = Math.Clamp(Math.Sqrt(ladder.LeastCount * spacing), NoiseAfterSinglePulls, 1);
        return Noise * Math.Pow(spacing, 1.5) * (ladder.IsSpiked ? NoiseWhenSpiked : part);
    }

    private static bool Affordable((double Beliefs, double Bytes) cost, RunControl run) =>
        cost.Beliefs <= Limits.RefinedLadderStates
        && cost.Bytes <= Math.Min(Limits.RefinedLadderBytes, run.MemoryLimit);
}
