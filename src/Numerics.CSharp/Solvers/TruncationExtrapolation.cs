using static System.FormattableString;

namespace R2Bandit;

/// <summary>
/// Estimates an untruncated value from five lattices. With power p the truncated value falls short by
/// M^(−(p−1)/2) times a series in M^(−1/2), so a polynomial in M^(−1/2) extrapolates it. The error estimate adds
/// up how far the answer moves with fewer terms and with smaller lattices.
/// </summary>
internal static class TruncationExtrapolation
{
    /// <summary>The series needs even the smallest lattice to be twice the prior's count.</summary>
    private const int LeastMultipleOfCount = 8;

    private const int LeastTruncation = 24;
    private const int UsualTruncation = 256;

    /// <summary>Updates of the general lattice that take about a second, and about half a minute.</summary>
    private const double Quick = 4e7, Patient = 1.2e9;

    /// <summary>
    /// A doubled truncation adds less than the last one did to a finite value, and twice as much under lasting regret.
    /// </summary>
    private const double UnsettledGrowth = 1, LastingRegretGrowth = 1.6;

    private static readonly double[] Fractions = [0.25, 0.375, 0.5, 0.75, 1];

    public static bool Covers(Belief[] arms, Policy policy, SolveOptions options) =>
        ArmSet.Family(arms) == BeliefKind.Beta && Least(arms) <= Within(arms, policy, options, 4 * Quick, int.MaxValue);

    public static PolicyValue Solve(Belief[] arms, Policy policy, SolveOptions options, RunControl run)
    {
        int least = (int)Least(arms);
        int largest = Math.Max(least, Within(arms, policy, options, Quick, Math.Max(UsualTruncation, 4 * least)));
        int limit = Within(arms, policy, options, Patient, int.MaxValue);
        var estimate = Estimate(arms, policy, options, largest, run);
        while (estimate.ValueError > options.Tolerance * estimate.Value && 1.2 * largest < limit)
        {
            largest = (int)Math.Min(limit, 2.0 * largest);
            estimate = Estimate(arms, policy, options, largest, run);
        }

        return estimate;
    }

    private static PolicyValue Estimate(Belief[] arms, Policy policy, SolveOptions options, int largest, RunControl run)
    {
        int[] truncations = Array.ConvertAll(Fractions, fraction => (int)(fraction * largest));
        List<PolicyValue> solved = [];
        foreach (int truncation in truncations)
        {
            var lattice = options with { Truncation = truncation };
            var control = truncation == largest ? run : run with { Progress = null };
            solved.Add(TwoArmLattice.Covers(arms, policy)
                ? TwoArmLattice.Solve(arms, [policy], lattice, control)[0]
                : GeneralLattice.Solve(arms, policy, lattice, control));
            if (double.IsInfinity(solved[^1].Value))
                return solved[^1] with { Method = Invariant($"{solved[^1].Method} at truncation {truncation}") };
        }

        double[] values = [.. solved.Select(one => one.Value)];
        double growth = (values[4] - values[2]) / (values[2] - values[0]);
        if (!policy.AlwaysLearns && growth > UnsettledGrowth && values[4] - values[2] > 1e-6 * values[4])
        {
            return growth > LastingRegretGrowth
                ? solved[^1] with { Method = "lattices that grow without limit", Value = double.PositiveInfinity }
                : solved[^1] with { Method = "none: the lattices' values do not settle", Value = double.NaN };
        }

        double Limit(Range used) => Extrapolate(truncations[used], values[used], options.Power);
        double best = Limit(1..);
        double error = Math.Abs(best - Limit(2..)) + Math.Abs(best - Limit(3..)) + Math.Abs(best - Limit(..4));
        return solved[^1] with
        {
            Method = Invariant($"lattices up to truncation {largest}, extrapolated"),
            Value = Math.Max(0, best),
            ValueError = error + solved[^1].ValueError,
        };
    }

    /// <summary>
    /// V(M)·M^e is the limit times M^e plus a polynomial in M^(−1/2), which divided differences remove.
    /// </summary>
    private static double Extrapolate(int[] truncations, double[] values, double power)
    {
        double Weight(int size) => Math.Pow((double)size / truncations[^1], (power - 1) / 2)
            / truncations.Where(other => other != size)
                .Aggregate(1.0, (product, other) => product * (1 / Math.Sqrt(size) - 1 / Math.Sqrt(other)));
        double[] weights = Array.ConvertAll(truncations, Weight);
        return weights.Zip(values, (weight, value) => weight * value).Sum() / weights.Sum();
    }

    private static double Least(Belief[] arms) =>
        Math.Max(LeastTruncation, Math.Ceiling(LeastMultipleOfCount * arms.Max(arm => arm.IsKnown ? 0 : arm.Count)));

    /// <summary>The largest truncation, up to the wanted one, that takes no more than so many updates.</summary>
    private static int Within(Belief[] arms, Policy policy, SolveOptions options, double updates, int wanted) =>
        LatticeWork.LargestTruncation(arms, policy, options.Power, updates, wanted);
}
