using R2Bandit.Beliefs;
using R2Bandit.Lattice;
using R2Bandit.Methods;
using R2Bandit.Methods.TwoArms;
using R2Bandit.Policies;
using R2Bandit.Solvers;

namespace R2Bandit.Evaluators;

/// <summary>One policy's exact curve: what it takes, and how the forward sweep is set up.</summary>
internal sealed class ExactCurve(PlayPlan plan)
{
    /// <summary>Tuned: a block's objects and its place in a layer's dictionary, rounded up.</summary>
    private const int BlockBytes = 200;

    private readonly Belief[] arms = plan.Arms;
    private readonly int horizon = plan.Options.Horizon!.Value;
    private readonly int unknownArms = plan.Unknowns;
    private readonly LatticePolicy? direct =
        plan.Chosen == PlayMethod.Direct
            ? LatticePolicy.Of(plan.Policy.Definition, plan.Arms.Length, plan.Options.Horizon)
            : null;

    /// <summary>The cost of the forward sweep, apart from solving the policy.</summary>
    public Cost Cost
    {
        get
        {
            double layer = SimplexSize.Layer(Counters, horizon - 1);
            double blocks = SimplexSize.Layer(arms.Length, horizon - 1) * (BlockBytes + 2 * sizeof(int) * arms.Length);
            double posterior = IsBetaPair ? 0 : layer * BlockPosterior.Quantities(Needs, arms.Length);
            double bytes = BlockLayer.StorageBytes(layer * arms.Length) + BlockLayer.StorageBytes(posterior);
            return Load <= 1 ? new(bytes + 2 * blocks, Load) : Cost.OverLimit;
        }
    }

    private double Load
    {
        get
        {
            double states = SimplexSize.Beliefs(Counters, horizon);
            double integrals = Math.Min(states, Math.Pow(horizon, unknownArms));
            double work = Needs == PosteriorDetail.None || unknownArms <= 1 || IsBetaPair
                ? states / Limits.CurveShares
                : Math.Max(states / Limits.CurveSharesWithPosterior, integrals / Limits.CurveIntegrals);
            if (plan.Policy.IsGuided && !plan.IsOnLattice)
                work = Math.Max(work, states * (arms.Length - 1) / 2 / Limits.CurveLookUps);
            return Math.Max(work * arms.Length, (double)horizon / Limits.CurveRounds);
        }
    }

    private bool IsBetaPair => plan.IsUnknownPair;

    private PosteriorDetail Needs =>
        plan.Chosen == PlayMethod.Pairwise ? LatticePolicy.Kept(PosteriorDetail.Overlaps, arms.Length)
        : plan.Policy.Guard > 0 && !(direct?.Needs > PosteriorDetail.Chances) ? PosteriorDetail.Chances
        : direct?.Needs ?? PosteriorDetail.None;

    private bool SeesKnownRewards => direct is not null && plan.Policy.Has(PolicyTraits.ReadsPulls);

    private int Counters => arms.Length + (SeesKnownRewards ? arms.Length : unknownArms);

    public RegretCurve Compute(double[]? truth, double? declare, RunControl run)
    {
        ArmAxis[] axes =
            [.. arms.Select(arm => new ArmAxis(arm, horizon) { Branches = SeesKnownRewards || !arm.IsKnown })];
        var posterior = PosteriorSource(axes, run);
        var solved = Preparation.Of(plan, direct is null ? run.Step(0, 2) : run.Quiet);
        var tally = new CurveTally(arms, truth, horizon);
        var ending = declare is { } level ? new BlockEnding(arms, truth, level) : null;
        var conclusions = new ForwardSweep(axes, PlayerOf(solved.Allocator, posterior, run), posterior, tally)
            .Run(Counters, horizon, ending, direct is null ? run.Step(1, 2) : run);
        return new RegretCurve(plan.Policy, solved.Method)
        {
            Truncation = solved.Truncation,
            CumulativeRegret = tally.CumulativeRegret,
            ExpectedPulls = tally.Pulls,
            RewardMean = truth is null ? null : tally.RewardMean,
            RewardVariance = truth is null ? null : tally.RewardVariance,
            Conclusions = conclusions,
        };
    }

    /// <summary>
    /// None where the policy reads no posterior, where known arms' rewards enlarge the blocks, or where integrating
    /// at every state is less work.
    /// </summary>
    private IPosteriorSource? PosteriorSource(ArmAxis[] axes, RunControl run) =>
        Needs == PosteriorDetail.None || unknownArms == 0 || (SeesKnownRewards && unknownArms < arms.Length) ? null
        : IsBetaPair ? new ClosedFormPosterior(arms[0], arms[1], horizon, run)
        : Math.Pow(horizon, unknownArms) > SimplexSize.Beliefs(Counters, horizon) ? null
        : new AveragedPosterior(axes, Needs, horizon, run);

    private BlockPlayer PlayerOf(IAllocator solved, IPosteriorSource? posterior, RunControl run) =>
        posterior is null && Needs != PosteriorDetail.None ? AtEachBelief(Asking(solved), run)
        : solved is GuardedAllocator guard ? BlockPlayers.Guarded(guard.Weight, PlayerOf(guard.Inner, posterior, run))
        : plan.Blocks switch
        {
            BlockRule.EachBelief => AtEachBelief(direct ?? Asking(solved), run),
            BlockRule.Table => (block, _, _, shares) => ((IBlockShares)solved).WriteShares(block, shares),
            BlockRule.Thompson => BlockPlayers.Thompson,
            BlockRule.PairIds => Lanes.Run(run.Width, new PairIdsPlayer()),
        };

    private LatticePolicy Asking(IAllocator solved) => LatticePolicy.Asking(solved, arms.Length, horizon);

    private static BlockPlayer AtEachBelief(LatticePolicy policy, RunControl run) =>
        BlockPlayers.Asking(policy, run.Cancellation);
}
