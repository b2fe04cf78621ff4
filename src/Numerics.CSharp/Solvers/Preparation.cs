using System.Diagnostics;
using R2Bandit.Methods;
using R2Bandit.Methods.General;
using R2Bandit.Methods.Ladders;
using R2Bandit.Methods.OneArm;
using R2Bandit.Methods.Optimum;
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
            Method.BatchR2 => Invariant($"planned for a batch of {batch:N0} by a {method.Name()}"),
            _ => Invariant($"the mix for one pull ({method.Name()}), spread over a batch of {batch:N0}"),
        };
        var allocator = plan.Policy.WithGuard(Allocator(plan, run));
        return new SolvedPolicy(allocator, name, plan.IsOnLattice ? plan.Options.Truncation : null);
    }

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
            Method.BatchIds => new BatchIdsAllocator(options.Batch),
            Method.BatchR2 => new BatchR2Allocator(arms, options.Batch, run),
            Method.AllArmsKnown or Method.OneArmedSum or Method.Extrapolation or Method.StuckSearch =>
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
