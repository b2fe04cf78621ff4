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
        BestArmIntegrals.ToCovariances(arms, summary.Covariances);
        Posterior.WriteInformation(arms, summary.Chances, summary.Covariances, summary.InformationValues);

        // E max θ = Σ E[θₖ; k is best], which needs no integral of its own.
        int leader = ArmOrder.Leader(arms);
        var (regrets, regret) = (summary.Regrets, 0.0);
        ArmOrder.WriteRegrets(arms, leader, 0, regrets);
        for (int arm = 0; arm < arms.Length; arm++)
            regret += summary.Covariance(arm, arm) - summary.Chances[arm] * regrets[arm];
        for (int arm = 0; arm < arms.Length; arm++)
            regrets[arm] += Math.Max(0, regret);
        summary.ExpectedMax = arms[leader].Mean + regrets[leader];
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
            grid.Rewrite(rowOfArm[arm], belief, new ArmDensity(belief));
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
