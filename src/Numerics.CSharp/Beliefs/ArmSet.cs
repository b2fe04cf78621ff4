namespace R2Bandit;

/// <summary>What every entry point asks of the arms taken together.</summary>
internal static class ArmSet
{
    public const int MostArms = 1000;

    /// <summary>Copies the arms, after refusing too few, too many, or Beta beliefs beside Gaussian ones.</summary>
    public static Belief[] Checked(IReadOnlyList<Belief> arms)
    {
        ArgumentNullException.ThrowIfNull(arms);
        if (arms.Count < 2)
        {
            string given = arms.Count == 1 ? $"only {arms[0]}" : "none";
            throw new BanditInputException($"A bandit needs at least two arms, but was given {given}.");
        }

        if (arms.Count > MostArms)
            throw BanditInputException.Because($"{arms.Count} arms are over the limit of {MostArms} arms.");

        Belief[] copy = [.. arms];
        int beta = Array.FindIndex(copy, arm => arm.Kind == BeliefKind.Beta);
        int gaussian = Array.FindIndex(copy, arm => arm.Kind == BeliefKind.Gaussian);
        if (beta >= 0 && gaussian >= 0)
        {
            throw new BanditInputException(
                $"Beta and Gaussian arms cannot be mixed: {copy[beta]} and {copy[gaussian]}. Use one family.");
        }

        return copy;
    }

    /// <summary>The family of the unknown arms, or Known when there are none.</summary>
    public static BeliefKind Family(ReadOnlySpan<Belief> arms)
    {
        foreach (var arm in arms)
        {
            if (!arm.IsKnown)
                return arm.Kind;
        }

        return BeliefKind.Known;
    }
}
