using R2Bandit.Beliefs;
using R2Bandit.Policies;

namespace R2Bandit.Lattice;

/// <summary>Writes a policy's shares at the belief where a cursor stands.</summary>
internal delegate void Chooser(Span<double> shares);

/// <summary>A policy as a lattice asks it. It reads the posterior that the lattice keeps.</summary>
/// <param name="Needs">How much of the posterior it reads.</param>
/// <param name="Bind">Makes the policy's chooser for one block's cursor.</param>
internal sealed record LatticePolicy(PosteriorDetail Needs, Func<BlockCursor, Chooser> Bind)
{
    public static LatticePolicy Greedy { get; } =
        new(PosteriorDetail.None, at => shares => Minimizer.Highest(at.Means, shares));

    /// <summary>
    /// The same as <see cref="Asking"/>, but a rule that the lattice has of its own copies no belief.
    /// </summary>
    public static LatticePolicy Of(PolicyDefinition policy, int arms, int? horizon = null) => policy.Stage switch
    {
        StageKind.Thompson => new(PosteriorDetail.Chances, at => shares => at.Chances().CopyTo(shares)),
        StageKind.Ids when arms == 2 => new(PosteriorDetail.Regrets, TwoArmIds),
        StageKind.Ids => new(PosteriorDetail.Overlaps, Ids),
        _ => Asking(policy, arms, horizon),
    };

    /// <summary>Any policy that is ready to play. With a horizon it can see the round.</summary>
    public static LatticePolicy Asking(IAllocator allocator, int arms, int? horizon = null)
    {
        if (allocator is not IRuleSource source)
            return new(PosteriorDetail.None, at => shares => allocator.Allocate(at.Beliefs(), shares));

        // A rule refuses arms that it is not defined for, and that should come before any work.
        _ = source.NewRule(arms);
        var reads = source.Reads(arms);
        return new(Kept(reads, arms), at =>
        {
            var (rule, belief) = (source.NewRule(arms), new IndependentBeliefs(at.Arms));
            var now = new Situation(belief)
            {
                Rounds = horizon,
                Played = horizon is null ? null : at.Block.Total,
                StartsAtPrior = true,
            };
            var summary = reads != PosteriorDetail.None && at.HasPosterior ? new PosteriorSummary(arms) : null;
            return shares =>
            {
                at.Beliefs();
                if (summary is not null)
                    at.Summarize(summary, reads);
                belief.Changed(summary, reads);
                rule(now, shares);
            };
        });
    }

    /// <summary>What a lattice must keep to give so much. Two arms' overlap follows from the rest.</summary>
    public static PosteriorDetail Kept(PosteriorDetail reads, int arms) =>
        arms == 2 && reads == PosteriorDetail.Overlaps ? PosteriorDetail.Chances : reads;

    private static Chooser TwoArmIds(BlockCursor at) =>
        shares => IdsPolicy.AllocatePair(Posterior.PairInformation(at.Belief(0), at.Belief(1)), at.Regrets, shares);

    private static Chooser Ids(BlockCursor at)
    {
        double[] information = new double[at.Block.Arms];
        return shares =>
        {
            for (int arm = 0; arm < information.Length; arm++)
                information[arm] = at.Information(arm);
            Ties.EqualizeTwins(at.Beliefs(), information);
            Minimizer.Ratio(at.Regrets, information, 2, shares);
        };
    }
}
