namespace R2Bandit;

/// <summary>Makes a policy ready to play, with as little work ahead of time as it needs.</summary>
internal static class Preparation
{
    public static SolvedPolicy Of(Belief[] arms, Policy policy, SolveOptions options, RunControl run)
    {
        Routes.RefuseGaussianTruncation(arms, options);
        if (policy.Kind == PolicyKind.Optimal)
            return HorizonOptimum.Prepare(arms, options, run);
        if (!policy.IsGuided)
            return new SolvedPolicy(policy.Allocator!, "direct");
        if (ArmSet.Family(arms) == BeliefKind.Known
            || (policy.Kind == PolicyKind.R2 && OneUnknownAllocator.Suits(arms)))
        {
            return new SolvedPolicy(new OneUnknownAllocator(options.Power), "closed form");
        }

        if (options.Truncation is not null)
            return FromLattice(arms, policy, options, run);

        var contenders = new Contenders(arms);
        return Routes.IsUntruncated(contenders, policy, options)
            ? contenders.Widen(Untruncated.Prepare(contenders.Arms, policy, options, run))
            : FromLattice(arms, policy, options with { Truncation = ChooseTruncation(arms, policy, options) }, run);
    }

    /// <summary>
    /// A truncation close to the prior's counts would pose another problem than the one that was asked.
    /// </summary>
    private static int ChooseTruncation(Belief[] arms, Policy policy, SolveOptions options)
    {
        double count = arms.Max(arm => arm.IsKnown ? 0 : arm.Count);
        bool mayFit = ArmSet.Family(arms) == BeliefKind.Beta && count < 1e6;
        int truncation = mayFit ? Coverage.Ample(arms, policy, Math.Max(options.Horizon ?? 1, (int)count)) : 0;
        return mayFit && LatticeWork.Updates(arms, policy, options.Power, truncation) <= GeneralProblem.MostUpdates
            ? truncation
            : throw Routes.OutOfReach(arms, policy, options);
    }

    private static SolvedPolicy FromLattice(Belief[] arms, Policy policy, SolveOptions options, RunControl run)
    {
        if (!TwoArmLattice.Covers(arms, policy) || arms.Any(arm => arm.IsKnown))
            return GeneralLattice.Prepare(arms, policy, options, run);
        int covered = (int)Math.Max(1, options.Truncation!.Value - Math.Ceiling(arms.Max(arm => arm.Count)));
        var table = TwoArmLattice.Tabulate(arms, policy, options with { Horizon = options.Horizon ?? covered }, run);
        return new SolvedPolicy(table, TwoArmLattice.Method, options.Truncation);
    }
}
