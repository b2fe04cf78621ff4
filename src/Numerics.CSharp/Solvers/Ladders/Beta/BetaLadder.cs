namespace R2Bandit.Ladders;

/// <summary>Two Beta arms with any counts: each climbs its own chain until the Gaussian limit holds.</summary>
internal sealed class BetaLadder(Belief first, Belief second, Stages stages) : ILadder
{
    private const double LeastShape = 1e-9, MostShape = 1e18;

    // The limit's error falls like one over the wins at the top. With this many over the spacing, it is of first
    // order in the spacing like the rest, and is extrapolated and estimated with it.
    private const double TopWinsBySpacing = 20;

    private readonly Duel duel = BetaDuel.Of(first.Alpha, first.Beta, second.Alpha, second.Beta);

    public bool IsFarFromTie => !(duel.RegretRatio >= Duel.OfGaussians(GaussianLadder.FarthestGap, 1).RegretRatio);

    public double LeastCount => Math.Min(first.Count, second.Count);

    public bool IsSpiked => Math.Min(Math.Min(first.Alpha, first.Beta), Math.Min(second.Alpha, second.Beta)) < 0.1;

    /// <summary>About z² for Gaussian arms with regrets in the same ratio.</summary>
    private double SquaredGap =>
        Math.Min(-2 * Math.Log(duel.RegretRatio + double.Epsilon), Math.Pow(GaussianLadder.FarthestGap, 2));

    /// <summary>False for a Beta belief so extreme that doubles could not tell its nodes apart.</summary>
    public static bool InRange(Belief arm) =>
        arm.Kind != BeliefKind.Beta
        || (Math.Min(arm.Alpha, arm.Beta) >= LeastShape && Math.Max(arm.Alpha, arm.Beta) <= MostShape);

    public (double Beliefs, double Bytes) Cost(double spacing)
    {
        if (IsFarFromTie)
            return default;
        var sweep = Sweep(spacing, TopWinsBySpacing / spacing);
        return (sweep.Beliefs, sweep.Bytes);
    }

    public Reading[] Solve(double spacing, RunControl control)
    {
        var ratios = new RungShape(1.25 * spacing) { FirstStep = 1 / 4.0 };
        var closure = new ScaleFree((1, 1), stages, ratios, Math.Sqrt(SquaredGap), control with { Progress = null });
        var readings = new Reading[stages.Count];
        if (IsFarFromTie)
        {
            var (spread1, spread2) = (1 / (first.Count + 1), 1 / (second.Count + 1));
            return [.. readings.Select((_, stage) => duel.Stake * closure.PerStake(stage, duel, spread1, spread2))];
        }

        Sweep(spacing, TopWinsBySpacing / spacing).Run(closure, control, row =>
        {
            if (row.Rung1 == 0 && row.Rung2 == 0)
                readings[row.Stage] = row.Read(0);
        });
        return readings;
    }

    /// <summary>
    /// A ladder whose top has about the given number of the rarer outcome, and a multiple of the priors' counts.
    /// </summary>
    public BetaSweep Sweep(double spacing, double topWins, double singleBelow = 0)
    {
        double most = Math.Max(2, Math.Max(first.Count, second.Count));
        double rarer = Math.Min(first.Alpha + second.Alpha, first.Beta + second.Beta);

        // Most of the value is gone once the wider arm has had time to reach a tie and to see some wins. If the other
        // arm's count is far beyond that, the top hardly matters.
        double fewWins = BetaValues.FewWins * (first.Count + second.Count) / rarer;
        double decisive = Math.Min(most, Math.Max(LeastCount * (4 + SquaredGap), fewWins));
        double wins = topWins * Math.Sqrt(decisive / most);

        // Far from a tie the skew weighs more, and the gap takes longer to close.
        double multiple = Math.Min(Math.Max(wins / rarer, wins / 32 * (1 + SquaredGap / 100)), wins);
        double top = most * (1.5 + multiple);
        var shape = new RungShape(spacing, Math.Max(decisive, singleBelow)) { Whole = true, SingleBelow = singleBelow };
        double rarity = 8.5 - Math.Log(spacing);
        return new BetaSweep(
            new BetaClimb(first, second, Rungs.Climb(first.Count, top, shape), rarity),
            new BetaClimb(second, first, Rungs.Climb(second.Count, top, shape), rarity),
            stages);
    }
}
