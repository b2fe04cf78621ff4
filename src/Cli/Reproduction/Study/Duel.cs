namespace R2Bandit.Cli.Reproduction.Study;

/// <summary>R2 against IDS in one setting, by regret at the last round, with Thompson Sampling for scale.</summary>
/// <param name="Setting">The arms, as a phrase.</param>
/// <param name="Rounds">The horizon.</param>
/// <param name="R2">R2's regret.</param>
/// <param name="Ids">IDS's regret.</param>
/// <param name="Thompson">Thompson Sampling's regret.</param>
/// <param name="Margin">How far off the difference between IDS and R2 may be.</param>
internal sealed record Duel(string Setting, int Rounds, double R2, double Ids, double Thompson, double Margin)
{
    /// <summary>The order in which the studies run them: differences are taken from the first.</summary>
    public static Policy[] Policies => [Policy.R2, Policy.Ids, Policy.ThompsonSampling];

    public double Difference => Ids - R2;

    public bool IdsWins => Difference < -Margin;

    public bool R2Wins => Difference > Margin;

    public string Winner => IdsWins ? "IDS" : R2Wins ? "R2" : "too close to call";

    public string Label => $"{Setting} over {Rounds:N0} rounds";

    /// <summary>The share of Thompson Sampling's regret that the worse of the two saves.</summary>
    public double Saving => 1 - (Math.Max(R2, Ids) / Thompson);

    public string ShowDifference()
    {
        // Enough decimals for two digits of the margin.
        int decimals = (int)Math.Clamp(1 - Math.Floor(Math.Log10(Margin)), 1, 5);
        return $"{Words.Signed(Difference, decimals)} ± {Margin.ToString($"F{decimals}", null)}";
    }

    public string Describe()
    {
        string verdict = IdsWins || R2Wins
            ? $"{Winner} has {Words.Percent(Math.Abs(Difference) / Math.Max(R2, Ids))} less regret"
            : "neither is shown to be better";
        return $"After {Rounds:N0} rounds IDS minus R2 is {ShowDifference()}, so {verdict}.";
    }
}
