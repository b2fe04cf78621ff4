using R2Bandit.Beliefs;
using R2Bandit.Methods;
using R2Bandit.Methods.General;
using R2Bandit.Methods.Ladders;
using R2Bandit.Methods.LogOdds;
using R2Bandit.Methods.OneArm;
using R2Bandit.Methods.Optimum;
using R2Bandit.Methods.Pairwise;
using R2Bandit.Methods.Recursion;
using R2Bandit.Methods.TwoArms;
using R2Bandit.Policies;
using static System.FormattableString;

namespace R2Bandit.Solvers;

/// <summary>Carries out a plan for a policy that is to be played.</summary>
internal static class Preparation
{
    public static SolvedPolicy Of(PlayPlan plan, RunControl run)
    {
        var (method, batch) = (plan.Chosen!.Value, plan.Options.Batch);
        string name = method switch
        {
            _ when batch == 1 => method.Name(),
            PlayMethod.BatchIds => Invariant($"{method.Name()} for a batch of {batch:N0}"),
            PlayMethod.BatchR2 or PlayMethod.HorizonIndex =>
                Invariant($"planned for a batch of {batch:N0} by a {method.Name()}"),
            PlayMethod.BatchPairwise => Invariant($"planned for a batch of {batch:N0}; {method.Name()}"),
            _ => Invariant($"the mix for one pull ({method.Name()}), spread over a batch of {batch:N0}"),
        };
        if (method is PlayMethod.LogOddsGrid)
            name = $"approximate: {name}";
        if (plan.Prior.Draws > 0 && plan.TakesSummary)
            name += Invariant($"; approximate, with the posterior from {plan.Prior.Draws:N0} draws");
        var (allocator, truncation) = (Allocator(plan, run), plan.IsOnLattice ? plan.Options.Truncation : null);
        if (plan.GoesPastLattice)
        {
            var later = new Lazy<IAllocator>(() => Allocator(plan.PastLattice, run.Quiet));
            allocator = new PastLattice(allocator, plan.Arms, truncation!.Value, plan.KeptRounds, later);
            name += $"; past the truncation, {PlayMethod.Pairwise.Name()}";
        }

        return new SolvedPolicy(plan.Policy.WithGuard(allocator), name, truncation)
        {
            Prior = plan.Prior,
            ReadsSituation = method == PlayMethod.Direct,
            Horizon = plan.Policy.Has(PolicyTraits.NeedsHorizon) ? plan.Options.Horizon : null,
        };
    }

    private static IAllocator Allocator(PlayPlan plan, RunControl run)
    {
        var (arms, policy, options) = (plan.Arms, plan.Solved, plan.Options);
        return plan.Chosen!.Value switch
        {
            PlayMethod.Direct => Direct(arms, policy.Definition, run),
            PlayMethod.ClosedForm when plan.Prior is DependentBelief => Policy.Greedy.Definition,
            PlayMethod.ClosedForm =>
                new OneArmedRule(new Stages([policy.Definition.Stage is null ? Policy.R2 : policy], options.Power)),
            PlayMethod.TwoArmLattice => TwoArmLattice.Prepare(arms, policy, options, plan.KeptRounds, run),
            PlayMethod.GeneralLattice => GeneralLattice.Sweep(arms, policy, options, plan.KeptRounds, run).Shares,
            PlayMethod.GaussianLadder when plan.Prior is GaussianBelief pair =>
                new CorrelatedValues(pair, policy, options, run),
            PlayMethod.Recursion => new RecursionPolicy(plan.Prior, policy, options, run),
            PlayMethod.LogOddsGrid => LogOddsGrid.Prepare((ScenarioBelief)plan.Prior, policy, options, run),
            PlayMethod.BetaLadder or PlayMethod.GaussianLadder => Ladder.Prepare(arms, policy, options, run),
            PlayMethod.BackwardInduction => BackwardInduction.Prepare(arms, options.Horizon!.Value, run),
            PlayMethod.HorizonIndex => new NearOptimalAllocator(arms, options.Horizon!.Value, options.Batch),
            PlayMethod.Pairwise => new PairwisePolicy(arms, policy, options, run),
            PlayMethod.BatchIds => new BatchIdsAllocator(options.Batch),
            PlayMethod.BatchR2 => new BatchR2Allocator(arms, options.Batch, run),
            PlayMethod.BatchPairwise =>
                new BatchPairwiseAllocator(new PairwisePolicy(arms, policy, options, run), options.Batch),
        };
    }

    /// <summary>The prior's indices can take long, so they are found now, with progress.</summary>
    private static PolicyDefinition Direct(Belief[] arms, PolicyDefinition policy, RunControl run)
    {
        policy.Indices(arms)?.Invoke(run);
        return policy;
    }
}
