using R2Bandit.Beliefs;
using R2Bandit.Lattice;
using R2Bandit.Policies;

namespace R2Bandit.Methods.TwoArms;

/// <summary>The truncated problem for two arms: R2, Thompson Sampling, IDS and their improvements.</summary>
/// <remarks>
/// Equation: V = min over q of r(q)^p + q·E[V′], or the same at a policy's own q. An arm is known once α + β reaches
/// the truncation, and V = 0 once both are.
/// State: each arm's pulls and wins.
/// Guarantee: exact, but for rounding and at most 5e-11 from the states that <see cref="SkipBound"/> leaves out.
/// Spec: Truncated.
/// </remarks>
internal static class TwoArmLattice
{
    // Derived, and rounded up: a state's update has about ten roundings, and a value passes through one update for
    // each pull. The closed forms at the truncation count as a fixed number of further updates.
    private const double RoundingPerUpdate = 2e-15, ClosedFormUpdates = 64;

    // Derived: the rounding of a difference of means, which adds up over the pulls like a random walk.
    private const double RegretRounding = 1e-15;

    public static bool Covers(Belief[] arms, Policy policy) =>
        arms.Length == 2 && ArmSet.FamilyOf(arms).HasLattice && policy.Definition.Stage is not null
        && !policy.HasGuards;

    /// <summary>The arms as the truncated problem has them: one that has reached the truncation is known.</summary>
    public static Belief[] Truncate(Belief[] arms, int truncation) => Array.ConvertAll(arms, arm =>
        arm.Kind == BeliefKind.Beta && ArmAxis.DepthOf(arm, truncation) == 0 ? Belief.FromKnown(arm.Mean) : arm);

    /// <summary>The cost of a sweep that keeps the allocations of so many rounds.</summary>
    public static Cost CostOf(Belief[] arms, Policy policy, SolveOptions options, int rounds, RunControl run)
    {
        int truncation = options.Truncation!.Value;
        double load = (truncation - Math.Floor(arms.Min(arm => arm.Count))) / Limits.OneArmDepth;
        if (arms.Any(arm => arm.IsKnown))
            return new(0, load);
        var (first, second) = rounds == 0 && IsSwapped(arms) ? (arms[1], arms[0]) : (arms[0], arms[1]);
        var problem = Problem(first, second, policy, options, rounds);
        return new(LatticeSize.Bytes(problem, run.Threads), load, AllocationTable.Bytes(problem));
    }

    /// <summary>
    /// One value for each policy, when an arm is still unknown. A policy and its improvements share one sweep.
    /// </summary>
    public static PolicyValue[] Solve(Belief[] arms, Policy[] policies, SolveOptions options, RunControl run)
    {
        var pair = Truncate(arms, options.Truncation!.Value);
        bool swapped = IsSwapped(pair);
        var (first, second) = swapped ? (pair[1], pair[0]) : (pair[0], pair[1]);
        Dictionary<StageKind, Policy> deepest = [];
        foreach (var policy in policies)
        {
            if (!deepest.TryGetValue(Stages.Origin(policy), out var other) || other.Steps < policy.Steps)
                deepest[Stages.Origin(policy)] = policy;
        }

        Dictionary<StageKind, SweepRecord> records = [];
        foreach (var (kind, policy) in deepest)
            records[kind] = Sweep(first, second, policy, options, run.Step(records.Count, deepest.Count));
        return Array.ConvertAll(
            policies, policy => Describe(policy, records[Stages.Origin(policy)], first, second, swapped, options));
    }

    /// <summary>The allocations of the first rounds, for two unknown arms.</summary>
    public static AllocationTable Prepare(
        Belief[] arms, Policy policy, SolveOptions options, int rounds, RunControl run)
    {
        var problem = Problem(arms[0], arms[1], policy, options, rounds);
        var table = new AllocationTable(arms[0], arms[1], problem);
        Wavefront.Sweep(problem, Stages.Origin(policy), table, run);
        return table;
    }

    /// <summary>Only the first arm's share keeps its digits when it is tiny, so the trailer goes first.</summary>
    private static bool IsSwapped(Belief[] pair) =>
        pair[0].IsKnown || (!pair[1].IsKnown && pair[0].Mean > pair[1].Mean);

    private static LatticeProblem Problem(Belief first, Belief second, Policy policy, SolveOptions options, int rounds)
    {
        int truncation = options.Truncation!.Value;
        var (one, two) = (LatticeArm.Of(first, truncation), LatticeArm.Of(second, truncation));
        return new(one, two, policy.Steps + 1, options.Power, rounds);
    }

    private static SweepRecord Sweep(Belief first, Belief second, Policy policy, SolveOptions options, RunControl run)
    {
        var origin = Stages.Origin(policy);
        if (!second.IsKnown)
            return Wavefront.Sweep(Problem(first, second, policy, options, rounds: 0), origin, table: null, run);
        var arm = LatticeArm.Of(first, options.Truncation!.Value);
        return OneArmSweep.Sweep(
            arm, second.Mean, policy.Steps + 1, Kernels.For(origin, options.Power, run.Width), run);
    }

    /// <summary>An unknown leader's regret is a difference, so its rounding is absolute.</summary>
    private static double LeadersRounding(double value, double pulls, double power)
    {
        double norm = RegretRounding * Math.Sqrt(pulls) * Math.Pow(pulls, 1 / power);
        return power * norm * Math.Pow(Math.Pow(value, 1 / power) + norm, power - 1);
    }

    private static PolicyValue Describe(
        Policy policy, SweepRecord record, Belief first, Belief second, bool swapped, SolveOptions options)
    {
        int stage = policy.Steps;
        var answer = record.Prior[stage];
        double pulls = 2.0 * (options.Truncation!.Value - Math.Min(first.Count, second.Count));

        // Floors stand in for numbers that would underflow; what they add is no value, but is part of the error.
        double fromFloors = 4 * pulls * (Math.Pow(BoundaryKernel.Floor, options.Power - 1) + TerminalPosterior.Floor);
        double rounding = (ClosedFormUpdates + pulls) * RoundingPerUpdate * answer.Value;
        if (first.Mean > second.Mean)
            rounding += LeadersRounding(answer.Value, pulls, options.Power);
        double share = answer.Share < 4 * TerminalPosterior.Floor ? 0 : Math.Min(1, answer.Share);
        return new PolicyValue(
            ValueMethod.TwoArmLattice.Name(), swapped ? [1 - share, share] : [share, 1 - share],
            Outcome.Truncated(
                answer.Value < fromFloors ? 0 : answer.Value, record.SkippedValue + rounding + fromFloors))
        {
            Regularizer = policy.IsGuided
                ? OnlineForm.Regularizer(
                    record.Prior[Math.Max(0, stage - 1)].FutureDifference, Ties.Difference(first.Mean, second.Mean))
                : null,
        };
    }
}
