namespace R2Bandit;

/// <summary>
/// Which truncation a horizon needs: one covers it when α + β + horizon is within it for every unknown arm.
/// </summary>
internal static class Coverage
{
    private const int PapersTruncation = 80;

    /// <summary>
    /// Allocations feel the truncation only near it, so it is put this many times as far as play can reach.
    /// </summary>
    private const double Headroom = 1.6;

    /// <summary>Updates of the general lattice that take about a second, and about a quarter of a minute.</summary>
    private const double Quick = 5e7, Patient = 4e8;

    /// <exception cref="BanditInputException">The truncation does not cover the horizon.</exception>
    public static void Require(IReadOnlyList<Belief> arms, int truncation, int horizon)
    {
        if (Least(arms, horizon) is var least && truncation < least)
        {
            throw BanditInputException.Because(
                $"A truncation of {truncation} does not cover a horizon of {horizon}: that needs at least {least}.");
        }
    }

    /// <summary>A truncation that covers the horizon, with as much headroom as a reasonable time allows.</summary>
    public static int Ample(IReadOnlyList<Belief> arms, Policy policy, int horizon, double power = 2)
    {
        double least = Least(arms, horizon);
        if (Headroom * least > int.MaxValue)
            throw OutOfReach(policy, least);

        // With one unknown arm the allocations are the same for every truncation.
        if (arms.Count(arm => !arm.IsKnown) <= 1)
            return (int)least;
        int quick = LatticeWork.LargestTruncation(arms, policy, power, Quick, PapersTruncation);
        int patient = LatticeWork.LargestTruncation(arms, policy, power, Patient, (int)(Headroom * least));
        return Math.Max((int)least, Math.Max(quick, patient));
    }

    public static BanditInputException OutOfReach(Policy policy, double truncation) => BanditInputException.Because(
        $"'{policy}' is out of reach: these counts need a truncation of {truncation}. Use ts or ids, or simulate.");

    private static double Least(IReadOnlyList<Belief> arms, int horizon) =>
        arms.Max(arm => arm.IsKnown ? 1 : Math.Ceiling(arm.Count * (1 - 1e-15)) + horizon);
}
