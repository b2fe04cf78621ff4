namespace R2Bandit;

/// <summary>The posteriors that need no quadrature: at most one unknown arm, or two Gaussian arms.</summary>
internal static class ClosedForms
{
    /// <summary>The number of unknown arms, the last of them, and the highest known mean.</summary>
    public static (int Unknowns, int LastUnknown, double BestKnown) Census(ReadOnlySpan<Belief> arms)
    {
        var (unknowns, last, best) = (0, -1, double.NegativeInfinity);
        for (int arm = 0; arm < arms.Length; arm++)
        {
            if (arms[arm].IsKnown)
                best = Math.Max(best, arms[arm].Mean);
            else
                (unknowns, last) = (unknowns + 1, arm);
        }

        return (unknowns, last, best);
    }

    /// <summary>Writes P(best), and the information unless its span is empty, if a closed form applies.</summary>
    public static bool TryWrite(
        ReadOnlySpan<Belief> arms, Span<double> chances, Span<double> information, out double leaderRegret)
    {
        var (unknowns, last, bestKnown) = Census(arms);
        leaderRegret = 0;
        information.Clear();
        if (unknowns == 0)
            BestArmIntegrals.ShareAmongBestKnown(arms, 1, chances);
        else if (unknowns == 1)
            leaderRegret = OneUnknown(arms, last, bestKnown, chances, information);
        else if (arms is [{ Kind: BeliefKind.Gaussian }, _])
            leaderRegret = TwoGaussians(arms[0], arms[1], chances, information);
        else
            return false;
        return true;
    }

    private static double OneUnknown(
        ReadOnlySpan<Belief> arms, int unknown, double bestKnown, Span<double> chances, Span<double> information)
    {
        var tails = Tails.Of(arms[unknown], bestKnown);
        BestArmIntegrals.ShareAmongBestKnown(arms, tails.Below, chances);
        chances[unknown] = tails.Above;
        if (!information.IsEmpty)
            information[unknown] = Information(tails, 1);
        return Math.Min(tails.Shortfall, tails.Excess);
    }

    private static double TwoGaussians(in Belief one, in Belief other, Span<double> chances, Span<double> information)
    {
        double variance = one.Variance + other.Variance;
        var difference = Tails.OfGaussian(other.Mean - one.Mean, Math.Sqrt(variance));
        (chances[0], chances[1]) = (difference.Above, difference.Below);
        if (!information.IsEmpty)
        {
            information[0] = Information(difference, one.Variance / variance);
            information[1] = Information(difference, other.Variance / variance);
        }

        return Math.Min(difference.Shortfall, difference.Excess);
    }

    /// <summary>Cov² / (p (1 − p)), for an arm that holds the given share of the covariance.</summary>
    private static double Information(Tails tails, double share)
    {
        double doubt = tails.Below * tails.Above;
        return doubt > 0 ? share * tails.Covariance / doubt * share * tails.Covariance : 0;
    }
}
