namespace R2Bandit.Mathematics;

/// <summary>The number of wins in some pulls of a Beta(α, β) arm.</summary>
internal readonly record struct BetaBinomial(double Alpha, double Beta, double Pulls)
{
    public double Mean => Pulls * (Alpha / Count);

    public double Variance => Mean * (Beta / Count) * ((Count + Pulls) / (Count + 1));

    private double Count => Alpha + Beta;

    /// <summary>Tuned: beyond these shapes, doubles cannot tell neighbouring numbers of wins apart.</summary>
    public static bool InRange(double alpha, double beta) =>
        Math.Min(alpha, beta) >= 1e-9 && Math.Max(alpha, beta) <= 1e18;

    /// <summary>The logarithm of the chance, which is smooth in the wins and keeps its digits at any count.</summary>
    public double LogChance(double wins)
    {
        double losses = Pulls - wins, total = Count + Pulls;
        return Overlap.Log(Alpha, Beta, wins + 1, losses + 1)
            + Math.Log(total / (Alpha + wins) * ((total + 1) / (Beta + losses)) / (Pulls + 1));
    }

    /// <summary>
    /// Whole numbers of wins outside which the chance is about exp(−rarity): Bernstein's bound for the skew.
    /// </summary>
    public (double Low, double High) Range(double rarity)
    {
        double reach = Math.Sqrt(2 * rarity * Variance);
        double skew = 2 * rarity / 3 * (1 + Pulls / Count) * ((Beta - Alpha) / Count);

        // When a win is unlikely, each further one costs at least a factor of that chance.
        double chance = Mean + Pulls / Count;
        double most = chance < 0.5 ? Math.Min(Pulls, Math.Ceiling(rarity / -Math.Log(chance)) + 1) : Pulls;
        return (
            Math.Max(0, Math.Floor(Mean - reach + Math.Min(skew, 0))),
            Math.Min(most, Math.Ceiling(Mean + reach + Math.Max(skew, 0))));
    }
}
