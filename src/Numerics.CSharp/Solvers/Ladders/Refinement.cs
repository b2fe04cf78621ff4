namespace R2Bandit.Ladders;

/// <summary>
/// Solves a ladder at three spacings and extrapolates. Given a tolerance, it refines until that is met.
/// </summary>
internal static class Refinement
{
    // Work is counted, not timed, so that the answer is the same on every machine.
    private const double UsualBeliefs = 9e6, MostBeliefs = 3e8, MostBytes = 4e8;
    private const double UsualSpacing = 0.08, FinestUnasked = 0.06, Shrink = 0.65;

    // The error has parts of first and of second order. They would need 1 and 1/3 of the last change added again.
    private const double Overshoot = 0.85;

    // Where the nodes fall beside a policy's kinks adds noise, which the differences can miss. It is at most about
    // this times the cube of the nodes' distance, which is the spacing to the power 3/2. A ladder that starts with
    // single pulls is exact where much of the value lies, and keeps only part of it. A spiked prior converges less
    // evenly than any other.
    private const double Noise = 0.1, NoiseAfterSinglePulls = 0.6, NoiseWhenSpiked = 2;

    private const double FarFromTieError = 10;

    public static Estimate[] Solve(ILadder ladder, double? tolerance, RunControl control)
    {
        var rest = control;
        for (double spacing = DefaultSpacing(ladder); ; spacing *= Shrink)
        {
            // Whether another round follows is not known ahead, so each takes half of the progress that is left.
            var estimates = At(ladder, spacing, tolerance is null ? rest : rest.Step(0, 2));
            rest = rest.Step(1, 2);
            bool tooRough = estimates.Any(stage => stage.Error > tolerance * stage.Reading.Value);
            if (!tooRough || ladder.IsFarFromTie || !Affordable(ladder.Cost(spacing * Shrink)))
            {
                control.Checkpoint(1);
                return estimates;
            }
        }
    }

    /// <summary>
    /// The spacing at which any problem takes about the same time. It does not depend on the policies.
    /// </summary>
    public static double DefaultSpacing(ILadder ladder) =>
        Math.Max(FinestUnasked, UsualSpacing * Math.Cbrt(ladder.Cost(UsualSpacing).Beliefs / UsualBeliefs));

    /// <summary>The estimates from one spacing, twice it and four times it.</summary>
    public static Estimate[] At(ILadder ladder, double spacing, RunControl control)
    {
        var quiet = control with { Progress = null };
        var (coarsest, middling) = (ladder.Solve(4 * spacing, quiet), ladder.Solve(2 * spacing, quiet));
        var finest = ladder.Solve(spacing, control);
        return [.. finest.Select((fine, stage) => Combine(coarsest[stage], middling[stage], fine))];

        Estimate Combine(Reading coarse, Reading middle, Reading fine)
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

    private static bool Affordable((double Beliefs, double Bytes) cost) =>
        cost.Beliefs <= MostBeliefs && cost.Bytes <= Math.Min(MostBytes, MemoryBudget.Bytes);
}
