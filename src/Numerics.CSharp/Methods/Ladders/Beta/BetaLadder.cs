using R2Bandit.Beliefs;

namespace R2Bandit.Methods.Ladders;

/// <summary>Two Beta arms with any counts: each climbs its own chain until the Gaussian limit holds.</summary>
internal sealed class BetaLadder(Belief first, Belief second, Stages stages) : ILadder
{
    // Every number in this file is tuned; the coverage study in bench/ guards them.
    // The top rung has TopWinsBySpacing / spacing wins. The Gaussian limit that takes over there is off by about one
    // over those wins, so its error shrinks with the spacing, and the extrapolation removes it with the rest.
    private const double TopWinsBySpacing = 20;

    private readonly PairPosterior posterior = FastBetaPair.Of(first.Alpha, first.Beta, second.Alpha, second.Beta);

    public bool IsFarFromTie =>
        !(posterior.RegretRatio >= PairPosterior.OfGaussians(GaussianLadder.FarthestGap, 1).RegretRatio);

    public double LeastCount => Math.Min(first.Count, second.Count);

    public bool IsSpiked => Math.Min(Math.Min(first.Alpha, first.Beta), Math.Min(second.Alpha, second.Beta)) < 0.1;

    /// <summary>About z² for Gaussian arms with regrets in the same ratio.</summary>
    private double SquaredGap =>
        Math.Min(-2 * Math.Log(posterior.RegretRatio + double.Epsilon), Math.Pow(GaussianLadder.FarthestGap, 2));

    public (double Beliefs, double Bytes) Cost(double spacing)
    {
        if (IsFarFromTie)
            return default;
        var sweep = Sweep(spacing, TopWinsBySpacing / spacing);
        return (sweep.Beliefs, sweep.Bytes);
    }

    public ValueAndBenefits[] Solve(double spacing, RunControl run)
    {
        var ratios = new RungShape(1.25 * spacing) { FirstStep = 1 / 4.0 };
        var closure = new LargeCountTable((1, 1), stages, ratios, Math.Sqrt(SquaredGap), run.Quiet);
        var solved = new ValueAndBenefits[stages.Count];
        if (IsFarFromTie)
        {
            var (variance1, variance2) = (1 / (first.Count + 1), 1 / (second.Count + 1));
            double unit = posterior.Unit(stages.Power);
            return [.. solved.Select((_, stage) => unit * closure.Normalized(stage, posterior, variance1, variance2))];
        }

        Sweep(spacing, TopWinsBySpacing / spacing).Run(closure, run, row =>
        {
            if (row.Rung1 == 0 && row.Rung2 == 0)
                solved[row.Stage] = row.Read(0);
        });
        return solved;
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
        double rarity = stages.Reach * (8.5 - Math.Log(spacing));
        return new BetaSweep(
            new BetaChain(first, second, Rungs.Climb(first.Count, top, shape), rarity),
            new BetaChain(second, first, Rungs.Climb(second.Count, top, shape), rarity),
            stages);
    }
}
