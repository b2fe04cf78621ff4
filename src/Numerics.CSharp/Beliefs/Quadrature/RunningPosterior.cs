namespace R2Bandit.Beliefs;

/// <summary>
/// A posterior summary that follows a run of rewards. It keeps a <see cref="CoarseGrid"/>, and a reward rewrites one
/// row. The grid is laid anew once P(best) no longer sums to 1, which is how a belief shows that it has moved off it
/// or grown too narrow for it. Chances are within about 1e-4, and where no grid gets there the summary is exact.
/// </summary>
internal sealed class RunningPosterior(int armCount)
{
    // All tuned; the tests hold the summary to the exact one. Densities are cut off at e^−Depth of their peak.
    private const double Depth = 18, Tolerance = 2e-5, MostBelowStart = 1e-6;
    private const double Refinement = 0.7, Finest = 0.2;

    private readonly PosteriorSummary summary = new(armCount);
    private readonly int[] rowOfArm = new int[armCount];
    private readonly double[] inverseChances = new double[armCount];
    private CoarseGrid? grid;
    private double fineness = 1;

    /// <summary>Starts a new run, which then does not depend on the runs before it.</summary>
    public void Forget() => (grid, fineness) = (null, 1);

    /// <summary>The summary at the current beliefs. The next call overwrites it.</summary>
    [MethodImpl(Lanes.Hot)]
    public PosteriorSummary Summarize(ReadOnlySpan<Belief> arms)
    {
        if (!Holds(arms) && !Lay(arms))
            return Posterior.Summarize(arms);
        grid!.WriteOverlaps(arms, summary.Covariances);
        Complete(arms);
        return summary;
    }

    /// <summary>Takes note of an arm's new belief.</summary>
    public void Update(int arm, in Belief belief)
    {
        if (grid is null || belief.IsKnown)
            return;
        if (rowOfArm[arm] < 0)
            grid = null;
        else
            grid.Rewrite(rowOfArm[arm], belief, belief.Family.Density(belief));
    }

    /// <summary>Turns the overlaps into covariances, information and regrets, in one pass.</summary>
    [MethodImpl(Lanes.Hot)]
    private void Complete(ReadOnlySpan<Belief> arms)
    {
        double[] chances = summary.Chances, regrets = summary.Regrets, inverses = inverseChances;
        double best = double.NegativeInfinity, regret = 0;
        for (int arm = 0; arm < arms.Length; arm++)
        {
            inverses[arm] = chances[arm] > 0 ? 1 / chances[arm] : 0;
            best = double.MaxNative(best, regrets[arm] = arms[arm].Mean);
        }

        for (int arm = 0; arm < arms.Length; arm++)
        {
            var own = summary.Covariances.AsSpan(arm * inverses.Length, inverses.Length);
            double factor = -arms[arm].SteinFactor, sum = 0, information = 0;
            for (int rival = 0; rival < inverses.Length; rival++)
            {
                double covariance = own[rival] *= factor;
                (sum, information) = (sum - covariance, information + covariance * inverses[rival] * covariance);
            }

            (own[arm], summary.InformationValues[arm]) = (sum, information + sum * inverses[arm] * sum);

            // E max θ = Σ E[θₖ; k is best], which needs no integral of its own.
            regret += sum - chances[arm] * (regrets[arm] = best - regrets[arm]);
        }

        for (int arm = 0; arm < arms.Length; arm++)
            regrets[arm] += double.MaxNative(0, regret);
        summary.ExpectedMax = best + double.MaxNative(0, regret);
        Ties.EqualizeTwins(arms, summary.InformationValues);
    }

    private bool Holds(ReadOnlySpan<Belief> arms) =>
        grid is not null && Math.Abs(grid.WriteChances(arms, summary.Chances) - 1) <= Tolerance
        && (grid.StartsAtKnownArm || grid.BelowStart <= MostBelowStart);

    private bool Lay(ReadOnlySpan<Belief> arms)
    {
        var range = new IntegrationRange(arms, Depth);
        Array.Fill(rowOfArm, -1);
        for (int row = 0; row < range.Arms.Count; row++)
            rowOfArm[range.Arms[row].Arm] = row;
        for (; fineness >= Finest; fineness *= Refinement)
        {
            grid = new CoarseGrid(range, arms, fineness);
            if (Holds(arms))
                return true;
        }

        Forget();
        return false;
    }
}
