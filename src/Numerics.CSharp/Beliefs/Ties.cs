namespace R2Bandit.Beliefs;

/// <summary>What counts as a tie, and as identical arms. Whatever is tied is split evenly.</summary>
internal static class Ties
{
    /// <summary>Numbers this close, relative to their size, are tied. Tuned: thousands of roundings.</summary>
    public const double Tolerance = 1e-12;

    /// <summary>
    /// The lattice's vector code has only the gap between two means in (0, 1). Derived: each mean is one
    /// multiply-add, so a smaller gap is rounding.
    /// </summary>
    public const double LatticeGap = 1e-15;

    /// <summary>
    /// A ladder's vector code has no branch for a tie: it widens the gap to this part of the regret, at which the
    /// shares are those of the limit. Tuned: just above rounding.
    /// </summary>
    public const double LadderGap = 1e-14;

    [MethodImpl(Lanes.Inline)]
    public static bool Tied(double left, double right) =>
        left == right || Math.Abs(left - right) <= Tolerance * double.MinNative(Math.Abs(left), Math.Abs(right));

    /// <summary>left − right, or 0 where they are tied.</summary>
    [MethodImpl(Lanes.Inline)]
    public static double Difference(double left, double right) => Tied(left, right) ? 0 : left - right;

    /// <summary>Whether an arm is known, and tied with the highest known mean.</summary>
    public static bool IsBestKnown(in Belief arm, double bestKnown) => arm.IsKnown && Tied(arm.Mean, bestKnown);

    /// <summary>Whether two arms have the very same law, so that one computation serves both.</summary>
    [MethodImpl(Lanes.Inline)]
    public static bool AreTwins(in Belief one, in Belief other) =>
        one.Kind == other.Kind && one.Parameters == other.Parameters;

    /// <summary>
    /// Whether a pull teaches as much about either arm. At tied means, nothing then tells them apart.
    /// </summary>
    public static bool LearnAlike(in Belief one, in Belief other) =>
        Tied(one.Variance, other.Variance) && Tied(one.Count, other.Count);

    /// <summary>Gives twins the same value, so that rounding cannot break their tie.</summary>
    [MethodImpl(Lanes.Hot)]
    public static void EqualizeTwins(ReadOnlySpan<Belief> arms, Span<double> values)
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
        var (best, ties) = (ArmSet.CountUnknown(arms).BestKnown, 0);
        foreach (ref readonly var arm in arms)
            ties += IsBestKnown(arm, best) ? 1 : 0;
        for (int arm = 0; arm < arms.Length; arm++)
            shares[arm] = IsBestKnown(arms[arm], best) ? amount / ties : 0;
    }
}
