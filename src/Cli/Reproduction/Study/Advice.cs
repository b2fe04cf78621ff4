namespace R2Bandit.Cli.Reproduction.Study;

/// <summary>Which policy to pick. Every verdict here follows from the duels, whichever way they came out.</summary>
internal static class Advice
{
    public static IReadOnlyList<string> From(IReadOnlyList<Duel> duels) =>
        [Choice(duels), Evidence(duels), AgainstThompson(duels)];

    public static Table Summary(IReadOnlyList<Duel> duels) => new(
        "Regret at the last round",
        ["Arms", "Rounds", "R2", "IDS", "TS", "IDS − R2", "Less regret"],
        [
            .. duels.Select(duel => (string[])
            [
                duel.Setting, $"{duel.Rounds:N0}", $"{duel.R2:0.000}", $"{duel.Ids:0.000}", $"{duel.Thompson:0.000}",
                duel.ShowDifference(), duel.Winner,
            ]),
        ]);

    private static string Choice(IReadOnlyList<Duel> duels)
    {
        const string ForR2 = "when you want the smallest constant in the bound √(V·T), which it has by definition";
        Duel[] r2Wins = [.. duels.Where(duel => duel.R2Wins)];
        return (duels.Any(duel => duel.IdsWins), r2Wins.Length > 0) switch
        {
            (true, false) => "Pick IDS for the least regret: R2 is clearly ahead in none of these settings, and IDS "
                + $"needs no solving in advance. Pick R2 {ForR2}.",
            (true, true) => $"Pick R2 for problems like {Labels(r2Wins)}, and {ForR2}. Otherwise pick IDS, which "
                + "needs no solving in advance.",
            (false, true) => "Pick R2 wherever it can be solved: IDS is clearly ahead in none of these settings. "
                + "Pick IDS where R2 is out of reach.",
            _ => $"These runs cannot separate the two. Pick IDS, which needs no solving in advance, or R2 {ForR2}.",
        };
    }

    private static string Evidence(IReadOnlyList<Duel> duels)
    {
        (string Outcome, Duel[] Duels)[] groups =
        [
            ("IDS has less regret for", [.. duels.Where(duel => duel.IdsWins)]),
            ("R2 has less regret for", [.. duels.Where(duel => duel.R2Wins)]),
            ("The difference is within its margin for", [.. duels.Where(duel => !duel.IdsWins && !duel.R2Wins)]),
        ];
        var met = groups.Where(group => group.Duels.Length > 0);
        return string.Join(' ', met.Select(group => $"{group.Outcome} {Labels(group.Duels)}."));
    }

    private static string AgainstThompson(IReadOnlyList<Duel> duels)
    {
        string gap = Words.Percent(duels.Max(duel => Math.Abs(duel.Difference) / duel.R2));
        Duel[] lost = [.. duels.Where(duel => duel.Saving <= 0)];
        string thompson = lost.Length == 0
            ? $"Even the worse of the two has {Words.Percent(duels.Min(duel => duel.Saving))} to "
                + $"{Words.Percent(duels.Max(duel => duel.Saving))} less regret than Thompson Sampling."
            : $"Thompson Sampling measures no worse than one of them for {Labels(lost)}.";
        return $"The largest measured gap between R2 and IDS is {gap}. {thompson}";
    }

    private static string Labels(IEnumerable<Duel> duels) => Words.List(duels.Select(duel => duel.Label));
}
