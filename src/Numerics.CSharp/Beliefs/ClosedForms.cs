using R2Bandit.Mathematics;

namespace R2Bandit.Beliefs;

/// <summary>The posteriors that need no quadrature: at most one unknown arm, and most pairs.</summary>
internal static class ClosedForms
{
    /// <summary>Writes P(best), and the covariances unless their span is empty, if a closed form applies.</summary>
    public static bool TryWrite(
        ReadOnlySpan<Belief> arms, Span<double> chances, Span<double> covariances, out double leaderRegret)
    {
        var (unknowns, last, bestKnown) = ArmSet.CountUnknown(arms);
        leaderRegret = 0;
        covariances.Clear();
        if (unknowns == 0)
            Ties.ShareAmongBestKnown(arms, 1, chances);
        else if (unknowns == 1)
            leaderRegret = OneUnknown(arms, last, bestKnown, chances, covariances);
        else if (arms is [{ Kind: BeliefKind.Gaussian }, _])
            leaderRegret = TwoGaussians(arms[0], arms[1], chances, covariances);
        else if (arms is [{ Kind: BeliefKind.Beta } one, var other] && IsModest(one) && IsModest(other))
            leaderRegret = TwoBetas(one, other, chances, covariances);
        else
            return false;
        return true;
    }

    private static double OneUnknown(
        ReadOnlySpan<Belief> arms, int unknown, double bestKnown, Span<double> chances, Span<double> covariances)
    {
        var tails = Family.TailsOf(arms[unknown], bestKnown);
        Ties.ShareAmongBestKnown(arms, tails.Below, chances);
        chances[unknown] = tails.Above;
        if (!covariances.IsEmpty)
        {
            var own = covariances.Slice(unknown * arms.Length, arms.Length);
            Ties.ShareAmongBestKnown(arms, -tails.Covariance, own);
            own[unknown] = tails.Covariance;
        }

        return Math.Min(tails.Shortfall, tails.Excess);
    }

    /// <summary>Tuned: beyond these shapes the series is long, or the leader's regret cancels.</summary>
    private static bool IsModest(in Belief arm) => Math.Min(arm.Alpha, arm.Beta) >= 0.1 && arm.Count <= 1e4;

    private static double TwoBetas(in Belief one, in Belief other, Span<double> chances, Span<double> covariances)
    {
        int trailer = one.Alpha * other.Beta <= one.Beta * other.Alpha ? 0 : 1;
        var (behind, ahead) = trailer == 0 ? (one, other) : (other, one);
        double overlap = Math.Exp(Overlap.Log(behind.Alpha, behind.Beta, ahead.Alpha, ahead.Beta));
        double chance = Ties.AreTwins(one, other)
            ? 0.5
            : Overlap.Chance(behind.Alpha, behind.Beta, ahead.Alpha, ahead.Beta, overlap);
        (chances[trailer], chances[1 - trailer]) = (chance, 1 - chance);
        WritePair(covariances, overlap / one.Count, overlap / other.Count);
        return Math.Max(0, overlap * (1 / one.Count + 1 / other.Count) - chance * ArmOrder.Gap(ahead, behind));
    }

    /// <summary>From each arm's covariance with being the best itself.</summary>
    private static void WritePair(Span<double> covariances, double first, double second)
    {
        if (!covariances.IsEmpty)
            (covariances[0], covariances[1], covariances[2], covariances[3]) = (first, -first, -second, second);
    }

    private static double TwoGaussians(in Belief one, in Belief other, Span<double> chances, Span<double> covariances)
    {
        double variance = one.Variance + other.Variance;
        if (double.IsInfinity(variance))
            throw BanditInputException.Because($"{one} and {other} are too wide. Give rewards in larger units.");
        var difference = Tails.OfGaussian(other.Mean - one.Mean, Math.Sqrt(variance));
        (chances[0], chances[1]) = (difference.Above, difference.Below);
        WritePair(
            covariances, one.Variance / variance * difference.Covariance,
            other.Variance / variance * difference.Covariance);
        return Math.Min(difference.Shortfall, difference.Excess);
    }
}
