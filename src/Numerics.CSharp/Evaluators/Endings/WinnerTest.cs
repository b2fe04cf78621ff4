using R2Bandit.Beliefs;

namespace R2Bandit.Evaluators;

/// <summary>Finds the arm whose P(best) has reached a level. Quadrature is kept for the close cases.</summary>
internal sealed class WinnerTest(JointBelief prior, double level)
{
    public const int None = -1, Undecided = -2;

    // Tuned: a grid that is cut off at e^−Depth, and whose chances sum to 1 within a part of the margin, is well
    // within the margin of each. A test holds the verdicts to those of quadrature.
    private const double Depth = 11, Margin = 3e-3;

    // Tuned: a rival that is further behind seldom stops the leader alone.
    private const double CloseDeviations = 2;

    private readonly double[] chances = new double[prior.ArmCount];

    // Grünbaum's inequality: a log-concave law has at most 1 − 1/e of its mass above its mean.
    private readonly bool onlyLeaderCanWin =
        level > 1 - 1 / Math.E && prior.HasFamilies && prior.Arms.ToArray().All(arm => arm.Skew.LeastShape >= 1);

    public double Threshold { get; } = ThresholdOf(level);

    /// <summary>The least chance that wins. Small counts can give the level exactly, but for rounding.</summary>
    public static double ThresholdOf(double level) => level - 1e-9 * (1 - level);

    /// <summary>Above a half, so that at most one arm can win.</summary>
    public static double? Checked(double? level) => level is null or (> 0.5 and < 1)
        ? level
        : throw BanditInputException.Because(
            $"The P(best) that declares a winner must be above 0.5 and below 1, as 0.95 is, not {level}.");

    [MethodImpl(Lanes.Inline)]
    public static void Count(int winner, double weight, Span<double> sums)
    {
        if (winner != None)
            sums[winner == Undecided ? EndingSums.Undecided : EndingSums.Declared(winner)] += weight;
    }

    /// <summary>The arm, or else <see cref="None"/> or <see cref="Undecided"/>.</summary>
    public int Winner(JointBelief belief)
    {
        try
        {
            if (!belief.HasFamilies)
                belief.Summarize(PosteriorDetail.Chances).Chances.CopyTo(chances, 0);
            else if (chances.Length > 2 && onlyLeaderCanWin && HasCloseRival(belief.Arms))
                return None;
            else if (!IsClearOnCoarseGrid(belief.Arms))
                Posterior.Write(belief.Arms, chances, [], []);
        }
        catch (BanditInputException)
        {
            // The run's regret needs no posterior, and is still wanted.
            return Undecided;
        }

        for (int arm = 0; arm < chances.Length; arm++)
        {
            if (chances[arm] >= Threshold)
                return arm;
        }

        return None;
    }

    /// <summary>Whether the rival that is the fewest deviations behind is alone enough to stop the leader.</summary>
    [MethodImpl(Lanes.Hot)]
    private bool HasCloseRival(ReadOnlySpan<Belief> arms)
    {
        var (leader, rival, least) = (ArmOrder.Leader(arms), -1, double.PositiveInfinity);
        double variance = arms[leader].Variance;
        for (int arm = 0; arm < arms.Length; arm++)
        {
            double gap = arms[leader].Mean - arms[arm].Mean, distance = gap * gap / (variance + arms[arm].Variance);
            (rival, least) = arm != leader && distance < least ? (arm, distance) : (rival, least);
        }

        return least < CloseDeviations * CloseDeviations
            && ClosedForms.TryWrite([arms[leader], arms[rival]], chances.AsSpan(0, 2), [], out _)
            && chances[0] < Threshold;
    }

    private bool IsClearOnCoarseGrid(ReadOnlySpan<Belief> arms)
    {
        if (arms.Length == 2 || ArmSet.CountUnknown(arms).Unknowns < 2)
            return false;
        double sum = new CoarseGrid(new IntegrationRange(arms, Depth), arms, 1).WriteChances(arms, chances);
        return Math.Abs(sum - 1) <= Margin / 5 && Math.Abs(chances.Max() - Threshold) > Margin;
    }
}
