using R2Bandit.Cli.Text;

namespace R2Bandit.Cli.Reproduction.Study;

/// <summary>Which policy to pick. Every verdict follows from the comparisons, however they came out.</summary>
internal static class Advice
{
    /// <summary>R2 or IDS.</summary>
    public static string Choice(IReadOnlyList<PolicyComparison> comparisons)
    {
        const string ForR2 = "when you want the smallest constant in the regret bound √(V·T)";
        PolicyComparison[] r2Wins = [.. comparisons.Where(pair => pair.Ids.IsAboveZero)];
        int idsWins = comparisons.Count(pair => pair.Ids.IsBelowZero);
        string choice = (idsWins > 0, r2Wins.Length > 0) switch
        {
            (true, false) => $"Pick IDS rather than R2: it also needs no solving in advance. Pick R2 {ForR2}.",
            (true, true) => $"Pick R2 for problems like {Labels(r2Wins)}, and {ForR2}. Otherwise pick IDS.",
            (false, true) => "Pick R2 wherever it can be solved, and IDS where it cannot.",
            _ => $"Pick either: IDS needs no solving in advance, and R2 is the one {ForR2}.",
        };
        string widest = Wording.Percent(comparisons.Max(pair => Math.Abs(pair.Ids.Value) / pair.R2.Value));
        return $"In {comparisons.Count} comparisons of R2 with IDS, IDS has less regret in {idsWins} and R2 in "
            + $"{r2Wins.Length}, with {comparisons.Count(pair => !pair.Ids.IsClear)} too close to call. "
            + $"The widest measured gap is {widest}. {choice}";
    }

    /// <summary>When either is worth having over Thompson Sampling.</summary>
    public static string AgainstThompson(IReadOnlyList<PolicyComparison> comparisons)
    {
        PolicyComparison[] won = [.. comparisons.Where(pair => pair.Thompson.IsAboveZero)];
        PolicyComparison[] open = [.. comparisons.Where(pair => !pair.Thompson.IsClear)];
        PolicyComparison[] lost = [.. comparisons.Where(pair => pair.Thompson.IsBelowZero)];
        List<string> sentences = [];
        if (won.Length > 0)
        {
            sentences.Add(
                $"R2 has less regret than Thompson Sampling in {won.Length} of the {comparisons.Count}, by "
                + $"{Wording.Percent(won.Min(pair => pair.Saving))} "
                + $"to {Wording.Percent(won.Max(pair => pair.Saving))}.");
        }

        if (open.Length > 0)
            sentences.Add($"It is not shown to beat Thompson Sampling for {Labels(open)}.");
        if (lost.Length > 0)
            sentences.Add($"Thompson Sampling has less regret than R2, and is the one to pick, for {Labels(lost)}.");
        return string.Join(' ', sentences);
    }

    private static string Labels(IEnumerable<PolicyComparison> comparisons) =>
        Wording.List(comparisons.Select(pair => pair.Label));
}
