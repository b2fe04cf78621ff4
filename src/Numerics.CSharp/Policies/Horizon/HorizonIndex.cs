using R2Bandit.Beliefs;
using R2Bandit.Mathematics;

namespace R2Bandit.Policies;

/// <summary>
/// The Gittins index for a known horizon: the known reward that is worth as much, over the rounds left, as the arm with
/// the option to retire to that reward. It is the mean in the last round, and rises with the rounds left.
/// </summary>
internal sealed class HorizonIndex
{
    /// <summary>Tuned: up to here, the exact index of a Beta arm takes about as long as a round of IDS.</summary>
    public const int ExactRounds = 200;

    // Tuned: with both shapes this large, one term for the skew is as close as the boundary itself.
    private const double LargeShape = 100;

    // Derived: −ζ(1/2)/√(2π), the steps by which a Gaussian walk overshoots a boundary (Chernoff's correction).
    private const double Overshoot = 0.5826;

    private const int Slots = 1 << 18, MostSteps = 200;

    // Each slot keeps the last index that hashed to it. Entries never change, so threads share them without a lock.
    private readonly Entry?[] remembered = new Entry?[Slots];

    /// <summary>The index from the Gaussian boundary. It is smooth in the count, and quick for any horizon.</summary>
    public static double Approximate(in Belief arm, int rounds) => rounds == 1 ? arm.Mean : arm.Kind switch
    {
        // A Beta arm is given up only after a loss, so its losses set the size of the last step.
        BeliefKind.Beta => OfBeta(arm, Deviations(rounds, arm.Count, 2 * arm.Beta)),
        BeliefKind.Gaussian => arm.Mean + Math.Sqrt(arm.Variance) * Deviations(rounds, arm.Count, arm.Count),
        BeliefKind.Known => arm.Mean,
    };

    /// <summary>The index: exact for a Beta arm with a small shape and few rounds left, and else approximate.</summary>
    public double Of(in Belief arm, int rounds)
    {
        if (arm.Kind != BeliefKind.Beta || rounds == 1 || IsNearlyGaussian(arm))
            return Approximate(arm, rounds);
        ref var slot = ref remembered[HashCode.Combine(arm.Alpha, arm.Beta, rounds) & (Slots - 1)];
        if (slot is { } entry && (entry.Alpha, entry.Beta, entry.Rounds) == (arm.Alpha, arm.Beta, rounds))
            return entry.Index;
        double index =
            rounds > ExactRounds ? Approximate(arm, rounds) : BetaCalibration.ForHorizon(arm.Alpha, arm.Beta, rounds);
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
            (top, rival) = ceilings[arm] > ceilings[top] ? (arm, ceilings[top]) : (top, Math.Max(rival, ceilings[arm]));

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

    private static bool IsNearlyGaussian(in Belief arm) => Math.Min(arm.Alpha, arm.Beta) >= LargeShape;

    /// <summary>
    /// The boundary for whole pulls: it lies nearer by the overshoot of one step, and is read half a pull later. Where
    /// the step is most of the boundary, the parabola that continues it keeps it above 0.
    /// </summary>
    private static double Deviations(int rounds, double count, double stepsSoFar)
    {
        double boundary = StoppingBoundary.At(rounds / (count + 0.5));
        double overshoot = Overshoot / Math.Sqrt(stepsSoFar + 1);
        return boundary >= 2 * overshoot ? boundary - overshoot : boundary * boundary / (4 * overshoot);
    }

    /// <summary>
    /// The reward λ at which E(θ − λ)₊ / (λ − m), what may be won over what a pull costs, is that of a Gaussian arm so
    /// many deviations behind. This takes up the skew, which is all there is to a rare event.
    /// </summary>
    private static double OfBeta(in Belief arm, double deviations)
    {
        double mean = arm.Mean, skew = (1 - 2 * mean) / (arm.Count + 2) * deviations * deviations / 3;
        double reward = mean + Math.Sqrt(arm.Variance) * deviations + skew;
        if (IsNearlyGaussian(arm) || Ties.Tied(reward, mean))
            return reward;

        double wanted = Normal.ExpectedExcess(-deviations) / deviations;
        var (low, high) = (mean, 1.0);
        for (int step = 0; step < MostSteps && !Ties.Tied(low, high); step++)
        {
            // Newton's method on the logarithm of the ratio, and halving where that leaves the bracket.
            reward = reward > low && reward < high ? reward : (low + high) / 2;
            var tails = BetaTails.At(arm.Alpha, arm.Beta, reward);
            double surplus = Math.Log(tails.Excess / (reward - mean) / wanted);
            (low, high) = surplus > 0 ? (reward, high) : (low, reward);
            reward += surplus / (tails.Above / tails.Excess + 1 / (reward - mean));
            if (Math.Abs(surplus) < 1e-3)
                return reward;
        }

        return low;
    }

    private sealed record Entry(double Alpha, double Beta, int Rounds, double Index);
}
