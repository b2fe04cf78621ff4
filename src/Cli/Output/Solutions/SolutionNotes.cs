namespace R2Bandit.Cli.Output.Solutions;

/// <summary>What a reader of `solve` has to know beside the numbers.</summary>
internal static class SolutionNotes
{
    /// <summary>The notes on one problem, or on the points of a study together.</summary>
    public static IEnumerable<string> Notes(params SolvedProblem[] points)
    {
        var results = points.SelectMany(point => point.Policies).ToArray();
        if (points is [{ Tuned: { } tuned } only])
            yield return tuned.Note(Name(only.Policies[tuned.Policy]), only.ValueName);
        foreach (var group in results.Where(result => result.HasMethod).GroupBy(result => result.Method))
            yield return $"Method for {Names(group)}: {group.Key}.";
        foreach (var group in results.Where(LacksValue).GroupBy(result => result.Outcome.Reason))
            yield return $"No value for {Names(group)}: {group.Key}.";

        // A stuck belief is another at each point, and one of them makes the point.
        foreach (var result in results.Where(result => result.StuckAt is not null).DistinctBy(Name))
        {
            yield return $"Incomplete learning: {Name(result)} pulls no unknown arm at "
                + $"{string.Join(' ', result.StuckAt!)}, where regret remains.";
        }

        if (results.Any(result => result.Outcome.NeedsTolerance))
            yield return "For a value, add --tolerance 0.05. It can take a minute or more.";

        if (points.Max(point => point.Solution.ProbabilityBestError) is { } error)
            yield return $"P(best) is estimated from draws, to ± {error:G1}, and so are shares that depend on it.";

        var options = points[0].Options;
        if (results.Any(result => result.HorizonRegretError is not null))
        {
            yield return $"The least regret is that of the best policy over {options.Horizon:N0} rounds.";
            yield return "It is an estimate, ± its error. For near-optimal's own, use regret or simulate.";
        }

        foreach (string note in OnValues(Array.FindAll(results, result => result.Value is not null), options))
            yield return note;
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

    private static IEnumerable<string> OnValues(PolicyResult[] valued, SolveOptions options)
    {
        if (valued.Length == 0)
            yield break;
        if (options.Truncation is { } truncation)
        {
            yield return $"Values are exact for the problem truncated at {truncation}. They are too low to "
                + "bound the regret:";
            yield return "leave out --truncation for the untruncated values and the bound.";
            yield break;
        }

        string growth = options.Power == 2 ? "√T" : $"T^{1 - 1 / options.Power:G4}";
        bool areExact = valued.All(result => result.Outcome.Kind == OutcomeKind.Exact);
        bool haveBound = valued.Any(result => result.BoundConstant is not null);
        yield return (areExact ? "Values are exact." : "Values are estimates, ± their error.")
            + (haveBound ? $" Expected regret over T rounds is at most bound × {growth}." : "");
        if (valued.Where(result => !result.Outcome.IsKnownFinite).ToArray() is [_, ..] open)
        {
            yield return $"No bound for {Names(open)}: the value is not known to be finite, and an estimate cannot "
                + "show that it is.";
        }
    }

    /// <summary>A policy for a known horizon is not asked for a squared regret.</summary>
    private static bool LacksValue(PolicyResult result) =>
        result.Outcome.Reason is not null
            && !(result.HasMethod && result.Policy.Traits.HasFlag(PolicyTraits.NeedsHorizon));

    private static string Name(PolicyResult result) => $"{result.Policy}";

    private static string Names(IEnumerable<PolicyResult> results) =>
        string.Join(", ", results.Select(Name).Distinct());
}
