namespace R2Bandit.Cli.Output.Solutions;

/// <summary>What a reader of `solve` has to know beside the numbers.</summary>
internal static class SolutionNotes
{
    private const string NoMethod = "none: ";

    public static IEnumerable<string> Notes(SolvedProblem solved)
    {
        foreach (var group in solved.Policies.GroupBy(result => result.Method))
        {
            string names = string.Join(", ", group.Select(result => result.Policy));
            yield return group.Key.StartsWith(NoMethod, StringComparison.Ordinal)
                ? $"No value for {names}: {group.Key[NoMethod.Length..]}."
                : $"Method for {names}: {group.Key}.";
        }

        foreach (var result in solved.Policies.Where(result => result.StuckAt is not null))
        {
            yield return $"Incomplete learning: {result.Policy} pulls no unknown arm at "
                + $"{string.Join(' ', result.StuckAt!)}, where regret remains.";
        }

        if (solved.Policies.Any(result => result.Method.EndsWith("a given tolerance", StringComparison.Ordinal)))
            yield return "For a value, add --tolerance 0.05. It can take a minute or more.";
        if (solved.Policies.Any(result => result.HorizonRegretError is not null))
        {
            yield return $"The least regret is that of the best policy over {solved.Options.Horizon:N0} rounds.";
            yield return "It is an estimate, ± its error. For near-optimal's own, use regret or simulate.";
        }

        if (solved.Policies.All(result => result.Value is null))
            yield break;
        if (solved.Options.Truncation is { } truncation)
        {
            yield return $"Values are exact for the problem truncated at {truncation}. They are too low to "
                + "bound the regret:";
            yield return "leave out --truncation for the untruncated values and the bound.";
        }
        else
        {
            string growth = solved.Options.Power == 2 ? "√T" : $"T^{1 - 1 / solved.Options.Power:G4}";
            yield return $"Values are estimates, ± their error. "
                + $"Expected regret over T rounds is at most bound × {growth}.";
        }
    }

    /// <summary>These go to standard error, so that they are seen with --json too.</summary>
    public static IEnumerable<string> Warnings(SolvedProblem solved)
    {
        var (names, beliefs) = solved.Arms;
        for (int arm = 0; arm < names.Count; arm++)
        {
            if (beliefs[arm].Kind == BeliefKind.Beta && beliefs[arm].Count >= solved.Options.Truncation)
            {
                yield return $"arm {names[arm]} ({beliefs[arm]}) has reached the truncation of "
                    + $"{solved.Options.Truncation}, so it counts as known.";
            }
        }

        double? tolerance = solved.Options.Tolerance;
        foreach (var result in solved.Policies)
        {
            var (what, error) = result.HorizonRegretError is null
                ? ("its value", result.ValueError / result.Value)
                : ("the least regret", result.HorizonRegretError / result.HorizonRegret);
            if (error > tolerance)
            {
                yield return $"the tolerance of {tolerance} was not reached for {result.Policy}: "
                    + $"{what} may be off by {error:G2} of itself.";
            }
        }
    }
}
