using R2Bandit.Beliefs;

namespace R2Bandit.Policies;

/// <summary>
/// The Gittins index for a known horizon: the known reward that is worth as much, over the rounds left, as the arm with
/// the option to retire to that reward. It is the mean in the last round, and rises with the rounds left.
/// </summary>
internal sealed class HorizonIndex
{
    /// <summary>Tuned: beyond this, exact indices take most of a run's time and save 0.1% of its regret.</summary>
    public const int ExactRounds = 32;

    // Tuned: with both shapes this large, a few rounds move the mean by too little for the exact index to matter.
    private const double LargeShape = 100;

    // Derived: −ζ(1/2)/√(2π), the steps by which a Gaussian walk overshoots a boundary (Chernoff's correction).
    private const double Overshoot = 0.5826;

    private const int Slots = 1 << 16;

    // Each slot keeps the last index that hashed to it. Entries never change, so threads share them without a lock.
    private readonly Entry?[] remembered = new Entry?[Slots];

    /// <summary>The index from the Gaussian boundary. It is smooth in the count, and quick for any horizon.</summary>
    public static double Approximate(in Belief arm, int rounds) =>
        rounds == 1 || arm.IsKnown ? arm.Mean : SkewedReward.At(arm, Deviations(arm, rounds));

    /// <summary>The index: exact for a Beta arm with a small shape and few rounds left, and else approximate.</summary>
    public double Of(in Belief arm, int rounds)
    {
        if (arm.Kind != BeliefKind.Beta || rounds == 1)
            return Approximate(arm, rounds);
        bool isExact = rounds <= ExactRounds && Math.Min(arm.Alpha, arm.Beta) < LargeShape;
        double deviations = isExact ? 0 : Deviations(arm, rounds);
        if (!isExact && SkewedReward.IsQuick(Math.Min(arm.Alpha, arm.Beta), deviations))
            return SkewedReward.At(arm, deviations);

        ref var slot = ref remembered[HashCode.Combine(arm.Alpha, arm.Beta, rounds) & (Slots - 1)];
        if (slot is { } entry && (entry.Alpha, entry.Beta, entry.Rounds) == (arm.Alpha, arm.Beta, rounds))
            return entry.Index;
        double index =
            isExact ? BetaCalibration.ForHorizon(arm.Alpha, arm.Beta, rounds) : SkewedReward.At(arm, deviations);
        slot = new(arm.Alpha, arm.Beta, rounds, index);
        return index;
    }

    /// <summary>Splits a pull evenly among the arms with the highest index.</summary>
    /// <param name="arms">The beliefs.</param>
    /// <param name="rounds">The rounds left, this one included.</param>
    /// <param name="ceilings">
    /// For each arm a number that its index does not exceed, such as its index in an earlier round, or infinity. Those
    /// that could decide the round are replaced by the index.
    /// </param>
    /// <param name="allocation">Receives the shares.</param>
    public void Allocate(ReadOnlySpan<Belief> arms, int rounds, Span<double> ceilings, Span<double> allocation)
    {
        var (top, rival) = (0, double.NegativeInfinity);
        for (int arm = 1; arm < arms.Length; arm++)
        {
            rival = Math.Max(rival, Math.Min(ceilings[arm], ceilings[top]));
            top = ceilings[arm] > ceilings[top] ? arm : top;
        }

        // An index is at least the mean, so a clear leader needs none.
        if (Ties.Difference(arms[top].Mean, rival) > 0)
        {
            allocation.Clear();
            allocation[top] = 1;
            return;
        }

        double best = ceilings[top] = Of(arms[top], rounds);
        for (int arm = 0, last = top; arm < arms.Length; arm++)
        {
            if (arm == top || Ties.Difference(ceilings[arm], best) < 0)
                continue;
            ceilings[arm] = arms[arm] == arms[last] ? ceilings[last] : Of(arms[arm], rounds);
            (best, last) = (Math.Max(best, ceilings[arm]), arm);
        }

        Minimizer.Highest(ceilings, allocation);
    }

    /// <summary>
    /// The boundary for whole pulls: it lies nearer by the overshoot of one step, and is read half a pull later. Where
    /// the step is most of the boundary, the parabola that continues it keeps it above 0.
    /// </summary>
    private static double Deviations(in Belief arm, int rounds)
    {
        double boundary = StoppingBoundary.At(rounds / (arm.Count + 0.5));
        double overshoot = Overshoot / Math.Sqrt(arm.Family.StepsDown(arm) + 1);
        return boundary >= 2 * overshoot ? boundary - overshoot : boundary * boundary / (4 * overshoot);
    }

    private sealed record Entry(double Alpha, double Beta, int Rounds, double Index);
}
