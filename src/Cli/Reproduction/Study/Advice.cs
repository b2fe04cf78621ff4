namespace R2Bandit.Cli.Reproduction.Study;

/// <summary>Which policy to pick. Every verdict here follows from the duels, whichever way they came out.</summary>
internal static class Advice
{
    /// <summary>R2 or IDS.</summary>
    public static string Choice(IReadOnlyList<Duel> duels)
    {
        const string ForR2 = "when you want the smallest constant in the regret bound √(V·T)";
        Duel[] r2Wins = [.. duels.Where(duel => duel.Ids.IsAboveZero)];
        int idsWins = duels.Count(duel => duel.Ids.IsBelowZero);
        string choice = (idsWins > 0, r2Wins.Length > 0) switch
        {
            (true, false) => $"Pick IDS rather than R2: it also needs no solving in advance. Pick R2 {ForR2}.",
            (true, true) => $"Pick R2 for problems like {Labels(r2Wins)}, and {ForR2}. Otherwise pick IDS.",
            (false, true) => "Pick R2 wherever it can be solved, and IDS where it cannot.",
            _ => $"Pick either: IDS needs no solving in advance, and R2 is the one {ForR2}.",
        };
        string widest = Words.Percent(duels.Max(duel => Math.Abs(duel.Ids.Value) / duel.R2.Value));
        return $"In {duels.Count} comparisons of R2 with IDS, IDS has less regret in {idsWins} and R2 in "
            + $"{r2Wins.Length}, with {duels.Count(duel => !duel.Ids.IsClear)} too close to call. "
            + $"The widest measured gap is {widest}. {choice}";
    }

    /// <summary>When either is worth having over Thompson Sampling.</summary>
    public static string AgainstThompson(IReadOnlyList<Duel> duels)
    {
        Duel[] won = [.. duels.Where(duel => duel.Thompson.IsAboveZero)];
        Duel[] open = [.. duels.Where(duel => !duel.Thompson.IsClear)];
        Duel[] lost = [.. duels.Where(duel => duel.Thompson.IsBelowZero)];
        List<string> sentences = [];
        if (won.Length > 0)
        {
            sentences.Add(
                $"R2 has less regret than Thompson Sampling in {won.Length} of the {duels.Count}, by "
                + $"{Words.Percent(won.Min(duel => duel.Saving))} to {Words.Percent(won.Max(duel => duel.Saving))}.");
        }

        if (open.Length > 0)
            sentences.Add($"It is not shown to beat Thompson Sampling for {Labels(open)}.");
        if (lost.Length > 0)
            sentences.Add($"Thompson Sampling has less regret than R2, and is the one to pick, for {Labels(lost)}.");
        return string.Join(' ', sentences);
    }

    private static string Labels(IEnumerable<Duel> duels) => Words.List(duels.Select(duel => duel.Label));
}
