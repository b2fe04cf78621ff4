using static System.FormattableString;

namespace R2Bandit.Methods.Extrapolation;

/// <summary>An untruncated value from five truncated ones, for any policy on Beta arms with small counts.</summary>
/// <remarks>
/// Equation: with power p, the value at truncation M falls short by M^(−(p−1)/2) times a series in M^(−1/2).
/// State: that of the lattices.
/// Guarantee: none. The error estimate adds up how far the answer moves with fewer terms and smaller lattices.
/// Spec: Truncated, as the truncation grows.
/// </remarks>
internal static class TruncationExtrapolation
{
    /// <summary>
    /// Tuned. A doubled truncation adds less than the last one did to a finite value, and twice as much under lasting
    /// regret.
    /// </summary>
    private const double UnsettledGrowth = 1, LastingRegretGrowth = 1.6;

    /// <summary>Tuned: where the terms disagree by this part of the value, the series has not begun to hold.</summary>
    private const double MostError = 0.25;

    private const string NotSettled = "the lattices' values do not settle";

    private static readonly double[] Fractions = [0.25, 0.375, 0.5, 0.75, 1];

    /// <summary>Starts with lattices up to one truncation, and doubles it up to another to meet a tolerance.</summary>
    public static PolicyValue Solve(
        Func<int, RunControl, PolicyValue> solveAt, (int First, int Last) truncations, Policy policy,
        SolveOptions options, RunControl run)
    {
        int largest = truncations.First;
        var estimate = Estimate(solveAt, policy, options, largest, run);
        while (estimate.ValueError > options.Tolerance * estimate.Value && 1.2 * largest < truncations.Last)
        {
            largest = (int)Math.Min(truncations.Last, 2.0 * largest);
            estimate = Estimate(solveAt, policy, options, largest, run);
        }

        return estimate;
    }

    private static PolicyValue Estimate(
        Func<int, RunControl, PolicyValue> solveAt, Policy policy, SolveOptions options, int largest, RunControl run)
    {
        int[] truncations = Array.ConvertAll(Fractions, fraction => (int)(fraction * largest));
        List<PolicyValue> solved = [];
        foreach (int truncation in truncations)
        {
            solved.Add(solveAt(truncation, truncation == largest ? run : run.Quiet));
            if (double.IsInfinity(solved[^1].Value))
                return solved[^1] with { Method = Invariant($"{solved[^1].Method} at truncation {truncation}") };
        }

        double[] values = [.. solved.Select(one => one.Value)];
        double growth = (values[4] - values[2]) / (values[2] - values[0]);
        if (!policy.HasFiniteValue && growth > UnsettledGrowth && values[4] - values[2] > 1e-6 * values[4])
        {
            // Under a small guard a finite value grows as fast, until the lattices are far larger.
            return growth > LastingRegretGrowth && !policy.HasGuards
                ? solved[^1] with { Method = "lattices that grow without limit", Outcome = Outcome.Infinite(null) }
                : Failed(Outcome.Unsettled(NotSettled));
        }

        double Limit(Range used) => Extrapolate(truncations[used], values[used], options.Power);
        double best = Limit(1..);
        double error = Math.Abs(best - Limit(2..)) + Math.Abs(best - Limit(3..)) + Math.Abs(best - Limit(..4));

        // Values that rise with the truncation lie below their limit.
        var outcome = error > MostError * Math.Abs(best) + solved[^1].ValueError
            ? Outcome.Unsettled(NotSettled)
            : Outcome.Estimate(best, error + solved[^1].ValueError, policy.HasFiniteValue)
                .AtLeast(values[4] > values[3] ? values[4] : 0);
        string method = Invariant($"lattices up to truncation {largest}, {ValueMethod.Extrapolation.Name()}");
        return outcome.Value is null ? Failed(outcome) : solved[^1] with { Method = method, Outcome = outcome };

        PolicyValue Failed(Outcome why) => solved[^1] with { Method = null, Outcome = why };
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
}
