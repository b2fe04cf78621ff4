namespace R2Bandit.Beliefs;

/// <summary>Compares arms by their beliefs.</summary>
internal static class ArmOrder
{
    /// <summary>The first mean minus the second. Rates near 1 are compared by their distances from 1.</summary>
    public static double Gap(in Belief first, in Belief second)
    {
        var (one, other) = (first.Mean, second.Mean);
        if (first.IsKnown && second.IsKnown)
            return Ties.Difference(one, other);
        return one > 0.99 && other > 0.99 && first.Family.HasLattice && second.Family.HasLattice
            ? Complement(second) - Complement(first)
            : one - other;
    }

    /// <summary>The first arm with the highest mean.</summary>
    public static int Leader(ReadOnlySpan<Belief> arms)
    {
        int leader = 0;
        for (int arm = 1; arm < arms.Length; arm++)
            leader = Gap(arms[arm], arms[leader]) > 0 ? arm : leader;
        return leader;
    }

    /// <summary>Writes the regret of every arm, given that of the leader.</summary>
    public static void WriteRegrets(ReadOnlySpan<Belief> arms, int leader, double leaderRegret, Span<double> regrets)
    {
        for (int arm = 0; arm < arms.Length; arm++)
            regrets[arm] = leaderRegret + Math.Max(0, Gap(arms[leader], arms[arm]));
    }

    private static double Complement(in Belief arm) => arm.IsKnown ? 1 - arm.Mean : arm.Beta / arm.Count;
}
