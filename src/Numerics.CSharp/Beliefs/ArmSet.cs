namespace R2Bandit.Beliefs;

/// <summary>What every entry point asks of the arms taken together.</summary>
internal static class ArmSet
{
    /// <summary>Copies the arms, after refusing too few, too many, or a mix of families.</summary>
    public static Belief[] Checked(IReadOnlyList<Belief> arms)
    {
        ArgumentNullException.ThrowIfNull(arms);
        CheckedCount(arms.Count, arms.Count == 1 ? $"{arms[0]}" : "one");
        Belief[] copy = [.. arms];
        RequireOneFamily(copy);
        return copy;
    }

    /// <summary>The prior that an entry point was given: a joint one, or independent arms.</summary>
    public static JointBelief Prior(IReadOnlyList<Belief> arms) =>
        arms is JointPrior prior ? prior.Joint.Copy() : new IndependentBeliefs(Checked(arms));

    public static int CheckedCount(int arms, string only = "one") => arms switch
    {
        < 2 => throw new BanditInputException(
            $"A bandit needs at least two arms, but was given {(arms == 1 ? $"only {only}" : "none")}. "
            + "For example: beta:1,1 beta:1,1, or beta:1,1 known:0.5."),
        > Limits.Arms => throw BanditInputException.TooLarge($"{arms} arms are over the limit of {Limits.Arms} arms."),
        _ => arms,
    };

    public static void RequireOneFamily(ReadOnlySpan<Belief> arms)
    {
        for (int arm = 0, last = 0; arm < arms.Length; last = arms[arm].IsKnown ? last : arm, arm++)
        {
            if (arms[arm].Kind == BeliefKind.Marginal)
                throw MarginalFamily.Alone();
            if (arms[arm].Kind != arms[last].Kind && !arms[arm].IsKnown && !arms[last].IsKnown)
            {
                var (one, other) = arms[last].Kind < arms[arm].Kind ? (arms[last], arms[arm]) : (arms[arm], arms[last]);
                throw new BanditInputException(
                    $"{one.Family.Syntax.Name} and {other.Family.Syntax.Name} arms cannot be mixed: "
                    + $"arm {last + 1} is {arms[last]} and arm {arm + 1} is {arms[arm]}. "
                    + "Use one family; known arms go with any.");
            }
        }
    }

    /// <summary>Refuses to ask a solved policy at another number of arms than it was solved for.</summary>
    public static void RequireCount(int given, int solved)
    {
        if (given != solved)
            throw BanditInputException.Because($"This policy was solved for {solved} arms, not {given}.");
    }

    /// <summary>The number of unknown arms, the last of them, and the highest known mean.</summary>
    public static (int Unknowns, int LastUnknown, double BestKnown) CountUnknown(ReadOnlySpan<Belief> arms)
    {
        var (unknowns, last, best) = (0, -1, double.NegativeInfinity);
        for (int arm = 0; arm < arms.Length; arm++)
        {
            if (arms[arm].IsKnown)
                best = Math.Max(best, arms[arm].Mean);
            else
                (unknowns, last) = (unknowns + 1, arm);
        }

        return (unknowns, last, best);
    }

    /// <summary>The family of the unknown arms, or Known when there are none.</summary>
    public static Family FamilyOf(ReadOnlySpan<Belief> arms) => Family.All[(int)KindOf(arms)];

    /// <inheritdoc cref="FamilyOf"/>
    public static BeliefKind KindOf(ReadOnlySpan<Belief> arms) =>
        CountUnknown(arms).LastUnknown is >= 0 and var last ? arms[last].Kind : BeliefKind.Known;

    /// <summary>
    /// The pulls of an arm since its prior. A belief made anew has no record, but its count has grown.
    /// </summary>
    public static long PullsSince(in Belief prior, in Belief later) =>
        later.Pulls > prior.Pulls ? later.Pulls - prior.Pulls
        : later.IsKnown || !(later.Count > prior.Count) ? 0
        : (long)Math.Min(Math.Round(later.Count - prior.Count), int.MaxValue);
}
