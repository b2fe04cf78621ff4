namespace R2Bandit;

/// <summary>The method that finds a policy's value.</summary>
internal enum Route
{
    /// <summary>Every arm is known.</summary>
    NothingToLearn,
    TwoArmLattice,
    GeneralLattice,
    Untruncated,
    Extrapolation,
    HorizonOptimum,

    /// <summary>No method gives the value, but the policy's allocation needs none.</summary>
    AllocationOnly,
}

/// <summary>Chooses the method, so that the user never has to.</summary>
internal static class Routes
{
    /// <exception cref="BanditInputException">No method can give even the policy's allocation.</exception>
    public static Route For(Belief[] arms, Policy policy, SolveOptions options)
    {
        RefuseGaussianTruncation(arms, options);
        if (policy.Kind == PolicyKind.Optimal)
            return Route.HorizonOptimum;
        if (policy.Kind == PolicyKind.Ucb1)
            return Route.AllocationOnly;
        if (ArmSet.Family(arms) == BeliefKind.Known)
            return Route.NothingToLearn;
        if (options.Truncation is not null)
            return TwoArmLattice.Covers(arms, policy) ? Route.TwoArmLattice : Route.GeneralLattice;
        if (IsUntruncated(new Contenders(arms), policy, options))
            return Route.Untruncated;
        if (TruncationExtrapolation.Covers(arms, policy, options))
            return Route.Extrapolation;
        return policy.IsGuided ? throw OutOfReach(arms, policy, options) : Route.AllocationOnly;
    }

    public static bool IsUntruncated(Contenders contenders, Policy policy, SolveOptions options) =>
        contenders.Arms.Length == 2 && policy.AlwaysLearns && Untruncated.Covers(contenders.Arms, policy, options);

    public static void RefuseGaussianTruncation(Belief[] arms, SolveOptions options)
    {
        if (options.Truncation is { } truncation && ArmSet.Family(arms) == BeliefKind.Gaussian)
        {
            throw BanditInputException.Because(
                $"A truncation of {truncation} applies to Beta arms only. Leave it out for Gaussian arms.");
        }
    }

    public static BanditInputException OutOfReach(Belief[] arms, Policy policy, SolveOptions options)
    {
        string problem = options.Power == 2 ? $"these {arms.Length} arms" : "these arms and this power";
        string lattice = ArmSet.Family(arms) == BeliefKind.Beta
            ? " With a truncation a little above the arms' counts, the truncated problem may be in reach."
            : "";
        return new BanditInputException(
            $"'{policy}' is out of reach for {problem}: it needs a value function, which is known for r2, ts and ids "
            + $"on two arms, and for any policy on a few Beta arms with small counts.{lattice} "
            + "ids, ts, greedy, ucb1 and gittins:0.9 work for any arms, and ids is the closest to r2.");
    }
}
