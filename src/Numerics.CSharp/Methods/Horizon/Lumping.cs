using R2Bandit.Methods.Ladders;

namespace R2Bandit.Methods.Horizon;

/// <summary>
/// How a known-horizon ladder groups pulls. A rung at the count n is 1 + Stretch·⌊Spacing·n⌋ pulls, all made before any
/// is seen. That costs regret in proportion to the pulls after the first, and so to the stretch, which is extrapolated
/// to 0.
/// </summary>
internal readonly record struct Lumping(double Spacing, int Stretch = 1)
{
    // Tuned, like every error here; the horizon-ladder study in bench/ guards them.
    private const double UsualSpacing = 0.12, FinestSpacing = 0.02, LeastRelativeError = 2e-3;

    // Derived: over this part of its count, pulls move an arm's mean by 1e-5 of its deviation.
    private const double NothingToLearn = 1e-10;

    /// <summary>The lumping with about the given number of states, which grows as Spacing⁻³.</summary>
    public static Lumping Within(double states, double effort, Func<Lumping, double> statesOf) => new(Math.Max(
        FinestSpacing / Math.Cbrt(effort),
        UsualSpacing * Math.Cbrt(statesOf(new(UsualSpacing)) / (states * effort))));

    /// <summary>Rungs from a count until so many pulls are made. None is long beside the horizon.</summary>
    public Rungs Climb(double count, double pulls, int horizon)
    {
        List<double> made = [0];
        while (made[^1] < pulls && horizon > NothingToLearn * count)
            made.Add(made[^1] + 1 + Stretch * Math.Floor(Spacing * Math.Min(count + made[^1], horizon / 3.0)));
        return new Rungs(count, [.. made]);
    }

    /// <summary>The regret for single pulls, from three stretches.</summary>
    /// <param name="solve">The regret at a lumping.</param>
    /// <param name="allowance">The part of the correction that may be wrong, even where the stretches agree.</param>
    /// <param name="run">The finest ladder reports the progress.</param>
    public RegretEstimate Extrapolate(Func<Lumping, RunControl, double> solve, double allowance, RunControl run)
    {
        double coarse = solve(this with { Stretch = 4 }, run.Quiet);
        double middle = solve(this with { Stretch = 2 }, run.Quiet);
        double fine = solve(this, run);
        var (rough, best) = (2 * middle - coarse, 2 * fine - middle);
        double error = Math.Abs(best - rough) / 2 + allowance * Math.Abs(best - fine);
        return new(best, Math.Max(error, LeastRelativeError * Math.Abs(best)));
    }
}
