using R2Bandit.Cli.Text;

namespace R2Bandit.Cli.Reproduction.Study;

/// <summary>R2's regret for some arms and one horizon, and how much more IDS and Thompson Sampling have.</summary>
internal sealed record PolicyComparison(
    string Setting, int Rounds, RegretWithMargin R2, RegretWithMargin Ids, RegretWithMargin Thompson)
{
    /// <summary>The order in which the studies run them: differences are taken from the first.</summary>
    public static Policy[] Policies => [Policy.R2, Policy.Ids, Policy.ThompsonSampling];

    public string Label => $"{Setting} at {Rounds:N0} rounds";

    /// <summary>The share of Thompson Sampling's regret that R2 saves.</summary>
    public double Saving => Thompson.Value / (R2.Value + Thompson.Value);

    public static Table Tabulate(string caption, IEnumerable<PolicyComparison> comparisons) => new(
        caption,
        ["Arms", "Rounds", "R2", "IDS − R2", "TS − R2"],
        [
            .. comparisons.Select(pair => (string[])
                [pair.Setting, $"{pair.Rounds:N0}", $"{pair.R2}", pair.Ids.Signed(), pair.Thompson.Signed()]),
        ]);

    public string Describe() =>
        $"After {Rounds:N0} rounds IDS minus R2 is {Ids.Signed()}, so {Verdict("IDS", Ids)}. "
        + $"TS minus R2 is {Thompson.Signed()}, so {Verdict("TS", Thompson)}.";

    private string Verdict(string rival, RegretWithMargin gap) => gap switch
    {
        { IsBelowZero: true } => $"{rival} has {Wording.Percent(-gap.Value / R2.Value)} less regret",
        { IsAboveZero: true } => $"R2 has {Wording.Percent(gap.Value / (R2.Value + gap.Value))} less regret",
        _ => "neither is shown to be better",
    };
}
