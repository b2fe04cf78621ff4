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
        else if (arms.Length == 2 && arms[0].Family.Compare(arms[0], arms[1]) is { } pair)
            leaderRegret = Write(pair, chances, covariances);
        else
            return false;
        return true;
    }

    private static double OneUnknown(
        ReadOnlySpan<Belief> arms, int unknown, double bestKnown, Span<double> chances, Span<double> covariances)
    {
        var tails = arms[unknown].TailsAt(bestKnown);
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

    /// <summary>Each arm's covariance with the other's being the best is minus that with its own.</summary>
    public static double Write(in PairComparison pair, Span<double> chances, Span<double> covariances)
    {
        (chances[0], chances[1]) = (pair.Chance1, pair.Chance2);
        var (first, second) = (pair.Covariance1, pair.Covariance2);
        if (!covariances.IsEmpty)
            (covariances[0], covariances[1], covariances[2], covariances[3]) = (first, -first, -second, second);
        return pair.LeaderRegret;
    }
}
