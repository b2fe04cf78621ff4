using System.Diagnostics;
using R2Bandit.Methods;
using R2Bandit.Methods.General;
using R2Bandit.Methods.Ladders;
using R2Bandit.Methods.OneArm;
using R2Bandit.Methods.Optimum;
using R2Bandit.Methods.Pairwise;
using R2Bandit.Methods.TwoArms;
using R2Bandit.Policies;
using static System.FormattableString;

namespace R2Bandit.Solvers;

/// <summary>Carries out a plan for a policy that is to be played.</summary>
internal static class Preparation
{
    public static SolvedPolicy Of(Plan plan, RunControl run)
    {
        var (method, batch) = (plan.Chosen!.Value, plan.Options.Batch);
        string name = method switch
        {
            _ when batch == 1 => method.Name(),
            Method.BatchIds => Invariant($"{method.Name()} for a batch of {batch:N0}"),
            Method.BatchR2 or Method.HorizonIndex =>
                Invariant($"planned for a batch of {batch:N0} by a {method.Name()}"),
            Method.Pairwise when PlansBatch(plan) => Invariant($"planned for a batch of {batch:N0}; {method.Name()}"),
            _ => Invariant($"the mix for one pull ({method.Name()}), spread over a batch of {batch:N0}"),
        };
        var (allocator, truncation) = (Allocator(plan, run), plan.IsOnLattice ? plan.Options.Truncation : null);
        if (plan.GoesPastLattice)
        {
            var later = new Lazy<IAllocator>(() => Allocator(plan with { Chosen = Method.Pairwise }, run.Quiet));
            allocator = new PastLattice(allocator, plan.Arms, truncation!.Value, plan.KeptRounds, later);
            name += $"; past the truncation, {Method.Pairwise.Name()}";
        }

        return new SolvedPolicy(plan.Policy.WithGuard(allocator), name, truncation);
    }

    private static bool PlansBatch(Plan plan) =>
        plan.Options.Batch > 1 && plan.Solved == Policy.R2 && plan.Options.Power == 2;

    private static IAllocator Allocator(Plan plan, RunControl run)
    {
        var (arms, policy, options, method) = (plan.Arms, plan.Solved, plan.Options, plan.Chosen);
        return method!.Value switch
        {
            Method.Direct => Direct(arms, policy.Allocator!, run),
            Method.ClosedForm =>
                new OneArmedRule(new Stages([policy.Kind.AlwaysLearns() ? policy : Policy.R2], options.Power)),
            Method.TwoArmLattice => TwoArmLattice.Prepare(arms, policy, options, plan.KeptRounds, run),
            Method.GeneralLattice => GeneralLattice.Sweep(arms, policy, options, plan.KeptRounds, run).Shares,
            Method.BetaLadder or Method.GaussianLadder => Ladder.Prepare(arms, policy, options, run),
            Method.BackwardInduction => BackwardInduction.Prepare(arms, options.Horizon!.Value, run),
            Method.HorizonIndex => new NearOptimalAllocator(arms, options.Horizon!.Value, options.Batch),
            Method.BatchIds => new BatchIdsAllocator(options.Batch),
            Method.BatchR2 => new BatchR2Allocator(arms, options.Batch, run),
            Method.Pairwise when PlansBatch(plan) =>
                new BatchPairwiseAllocator(new PairwisePolicy(arms, policy, options, run), options.Batch),
            Method.Pairwise => new PairwisePolicy(arms, policy, options, run),
            Method.AllArmsKnown or Method.OneArmedSum or Method.Extrapolation or Method.StuckSearch
                or Method.Simulation or Method.HorizonLadder =>
                throw new UnreachableException($"{method}"),
        };
    }

    /// <summary>The prior's Gittins indices can take long, so they are found now, with progress.</summary>
    private static IAllocator Direct(Belief[] arms, IAllocator allocator, RunControl run)
    {
        (allocator as GittinsAllocator)?.Indices(arms, run);
        return allocator;
    }
}
