using R2Bandit.Beliefs;
using R2Bandit.Policies;

namespace R2Bandit.Lattice;

/// <summary>Writes a policy's shares at the belief where a cursor stands.</summary>
internal delegate void Chooser(Span<double> shares);

/// <summary>
/// A policy as a lattice asks it. It reads the posterior that the lattice keeps, and integrates nothing.
/// </summary>
/// <param name="Needs">How much of the posterior it reads.</param>
/// <param name="Bind">Makes the policy's chooser for one block's cursor.</param>
internal sealed record LatticePolicy(PosteriorDetail Needs, Func<BlockCursor, Chooser> Bind)
{
    public static LatticePolicy Greedy { get; } =
        new(PosteriorDetail.None, at => shares => Minimizer.Highest(at.Means, shares));

    /// <summary>The policy before any guard or improvement. It must need no solving.</summary>
    public static LatticePolicy Of(Policy policy, int arms) => policy.Kind switch
    {
        PolicyKind.Thompson => new(PosteriorDetail.Chances, Thompson),
        PolicyKind.Ids when arms == 2 => new(PosteriorDetail.Regrets, TwoArmIds),
        PolicyKind.Ids => new(PosteriorDetail.Overlaps, Ids),
        PolicyKind.Greedy => Greedy,
        PolicyKind.Regularized => Regularized(((RegularizedAllocator)policy.Allocator!).Formula, arms),
        PolicyKind.Custom when ((CheckedAllocator)policy.Allocator!).Inner is IReadsPosterior own => Reading(own, arms),
        PolicyKind.Ucb1 or PolicyKind.Gittins or PolicyKind.Custom => Asking(policy.Allocator!),
        PolicyKind.R2 or PolicyKind.Optimal or PolicyKind.NearOptimal =>
            throw new ArgumentException($"{policy} has to be solved."),
    };

    public static LatticePolicy Asking(IAllocator allocator) =>
        new(PosteriorDetail.None, at => shares => allocator.Allocate(at.Beliefs(), shares));

    /// <summary>What a lattice must keep to give a whole posterior.</summary>
    public static PosteriorDetail Whole(int arms) => arms == 2 ? PosteriorDetail.Chances : PosteriorDetail.Overlaps;

    public static LatticePolicy Reading(IReadsPosterior policy, int arms) => new(Whole(arms), at =>
    {
        var (rule, summary) = (policy.NewRule(arms), new PosteriorSummary(arms));
        return shares =>
        {
            at.Summarize(summary);
            rule(at.Beliefs(), summary, shares);
        };
    });

    private static Chooser Thompson(BlockCursor at) => shares => at.Chances().CopyTo(shares);

    private static Chooser TwoArmIds(BlockCursor at) =>
        shares => IdsAllocator.AllocatePair(at.Beliefs(), at.Regrets, shares);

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

    private static LatticePolicy Regularized(Regularizer regularizer, int arms)
    {
        regularizer.RequireTwo(arms);
        return new(PosteriorDetail.Chances, at => shares =>
            regularizer.Allocate(new TwoArmQuantities(at.Belief(0), at.Belief(1), at.Chances(), at.Regrets), shares));
    }
}
