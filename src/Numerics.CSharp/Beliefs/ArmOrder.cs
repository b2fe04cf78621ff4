namespace R2Bandit;

/// <summary>Compares arms by their beliefs.</summary>
internal static class ArmOrder
{
    /// <summary>The first mean minus the second. Rates near 1 are compared by their distances from 1.</summary>
    public static double Gap(in Belief first, in Belief second)
    {
        var (one, other) = (first.Mean, second.Mean);
        bool anyBeta = first.Kind == BeliefKind.Beta || second.Kind == BeliefKind.Beta;
        return anyBeta && one > 0.99 && other > 0.99 ? Complement(second) - Complement(first) : one - other;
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

    /// <summary>Gives arms with one distribution the same value, so that rounding cannot break their tie.</summary>
    public static void EqualiseTwins(ReadOnlySpan<Belief> arms, Span<double> values)
    {
        for (int arm = 1; arm < arms.Length; arm++)
        {
            int twin = 0;
            while (twin < arm && !AreTwins(arms[twin], arms[arm]))
                twin++;
            values[arm] = values[twin];
        }
    }

    /// <summary>Splits an amount evenly among the known arms with the highest mean. The others get 0.</summary>
    public static void ShareAmongBestKnown(ReadOnlySpan<Belief> arms, double amount, Span<double> shares)
    {
        var (best, ties) = (double.NegativeInfinity, 0);
        foreach (ref readonly var arm in arms)
        {
            if (arm.IsKnown && arm.Mean >= best)
                (best, ties) = (arm.Mean, arm.Mean == best ? ties + 1 : 1);
        }

        for (int arm = 0; arm < arms.Length; arm++)
            shares[arm] = arms[arm].IsKnown && arms[arm].Mean == best ? amount / ties : 0;
    }

    private static bool AreTwins(in Belief one, in Belief other) =>
        one.Kind == other.Kind && (one.Kind == BeliefKind.Beta
            ? one.Alpha == other.Alpha && one.Beta == other.Beta
            : one.Mean == other.Mean && one.Variance == other.Variance);

    private static double Complement(in Belief arm) => arm.IsKnown ? 1 - arm.Mean : arm.Beta / arm.Count;
}
