using R2Bandit.Beliefs;
using R2Bandit.Methods.General;
using R2Bandit.Methods.TwoArms;

namespace R2Bandit.Solvers;

/// <summary>
/// Which truncation a request needs. One covers a horizon when α + β + horizon is within it for every unknown arm.
/// </summary>
internal sealed class TruncationChoice(Belief[] arms, Policy policy, double power)
{
    private const int PapersTruncation = 80;

    // Tuned. Allocations feel the truncation only near it, so it is put this many times as far as play can reach.
    private const double Headroom = 1.6;

    // Tuned. An extrapolation needs even its smallest lattice, a quarter of the largest, to be twice the count.
    private const int LeastMultipleOfCount = 8, LeastExtrapolated = 24, UsualExtrapolated = 256;

    // Tuned; the coverage study in bench/ guards it. The series holds only once an arm has seen both of its outcomes.
    private const double LeastRareOutcomes = 8;

    // Measured: how many times as fast as the general lattice the two-armed one is, for squares and other powers.
    private const double SquaredSpeed = 50, PowerSpeed = 5;

    private readonly GeneralProblem problem = new(arms, policy, power, keptRounds: 0);
    private readonly double speed = !TwoArmLattice.Covers(arms, policy) ? 1 : power == 2 ? SquaredSpeed : PowerSpeed;

    /// <exception cref="BanditInputException">The truncation does not cover the horizon.</exception>
    public static void RequireCovering(Belief[] arms, int truncation, int horizon)
    {
        if (ArmSet.FamilyOf(arms).HasLattice && LeastCovering(arms, horizon) is var least && truncation < least)
        {
            throw BanditInputException.Because(
                $"A truncation of {truncation} does not cover a horizon of {horizon}: that needs at least {least}.");
        }
    }

    public static double LeastCovering(Belief[] arms, double horizon) =>
        arms.Max(arm => arm.IsKnown ? 1 : Math.Ceiling(arm.Count * (1 - 1e-15)) + horizon);

    public static double HighestCount(Belief[] arms) => arms.Max(arm => arm.IsKnown ? 0 : arm.Count);

    /// <summary>For an exact curve. With real counts a lattice is slow, and the untruncated policy is nearer.</summary>
    public int? ForCurve(int horizon) =>
        ArmSet.CountUnknown(arms).Unknowns > 1 && HighestCount(arms) > horizon
        && !IsWithin(Limits.DefaultUpdates, Headroom * LeastCovering(arms, horizon))
            ? null
            : Default(horizon);

    /// <summary>For play. A truncation close to the prior's counts would pose another problem.</summary>
    public int? ForPlay(int horizon) =>
        Math.Max(horizon, Math.Floor(HighestCount(arms))) is var reach
        && IsWithin(Limits.HeadroomUpdates, LeastCovering(arms, reach))
            ? Default(reach)
            : null;

    /// <summary>One that covers the horizon, with the headroom that some seconds allow; null if none does.</summary>
    public int? Default(double horizon)
    {
        double least = LeastCovering(arms, horizon);
        if (Headroom * least > int.MaxValue || Updates((int)least) > Limits.LatticeUpdates)
            return null;

        // With one unknown arm the allocations are the same for every truncation.
        if (ArmSet.CountUnknown(arms).Unknowns <= 1)
            return (int)least;
        int cheap = Within(Limits.DefaultUpdates, PapersTruncation);
        return Math.Max((int)least, Math.Max(cheap, Within(Limits.HeadroomUpdates, (int)(Headroom * least))));
    }

    /// <summary>
    /// The largest lattice of an extrapolation, unasked and at most; null if the counts are too high.
    /// </summary>
    public (int First, int Last)? ForExtrapolation()
    {
        double rarest = arms.Min(arm => arm.IsKnown ? 1 : Math.Min(arm.Alpha, arm.Beta) / arm.Count);
        double least = Math.Ceiling(Math.Max(LeastMultipleOfCount * HighestCount(arms), LeastRareOutcomes / rarest));
        least = Math.Max(least, LeastExtrapolated);
        if (least > Within(4 * Limits.ExtrapolationUpdates, int.MaxValue))
            return null;
        int usual = Within(Limits.ExtrapolationUpdates, Math.Max(UsualExtrapolated, 4 * (int)least));
        return (Math.Max((int)least, usual), Within(Limits.RefinedExtrapolationUpdates, int.MaxValue));
    }

    private double Updates(int truncation) => problem.Updates(truncation) / speed;

    private bool IsWithin(double updates, double size) => size < int.MaxValue && Updates((int)size) <= updates;

    private int Within(double updates, int wanted) => Limits.Largest(wanted, size => Updates(size) <= updates);
}
