using System.Diagnostics;
using R2Bandit.Beliefs;
using R2Bandit.Methods;
using R2Bandit.Methods.Extrapolation;
using R2Bandit.Methods.General;
using R2Bandit.Methods.Horizon;
using R2Bandit.Methods.Ladders;
using R2Bandit.Methods.OneArm;
using R2Bandit.Methods.Optimum;
using R2Bandit.Methods.Pairwise;
using R2Bandit.Methods.Simulated;
using R2Bandit.Methods.Stuck;
using R2Bandit.Methods.TwoArms;
using R2Bandit.Policies;

namespace R2Bandit.Solvers;

/// <summary>Carries out plans for values. Policies that can share a sweep do.</summary>
internal static class Valuation
{
    public static PolicyValue[] Of(Plan[] plans, RunControl run)
    {
        Dictionary<Method, List<int>> groups = [];
        for (int index = 0; index < plans.Length; index++)
        {
            groups.TryAdd(plans[index].Chosen!.Value, []);
            groups[plans[index].Chosen!.Value].Add(index);
        }

        var values = new PolicyValue[plans.Length];
        int step = 0;
        foreach (var (method, group) in groups)
        {
            var found =
                SolveGroup(method, [.. group.ConvertAll(index => plans[index])], run.Step(step++, groups.Count));
            for (int member = 0; member < found.Length; member++)
                values[group[member]] = found[member];
        }

        return values;
    }

    private static PolicyValue[] SolveGroup(Method method, Plan[] plans, RunControl run)
    {
        var (arms, options) = (plans[0].Arms, plans[0].Options);
        var policies = Array.ConvertAll(plans, plan => plan.Policy);
        return method switch
        {
            Method.TwoArmLattice => TwoArmLattice.Solve(arms, policies, options, run),
            Method.OneArmedSum =>
                InStages((pair, stages) => new OneArmedSum(pair, stages).Solve(options.Tolerance, run)),
            Method.BetaLadder or Method.GaussianLadder when plans.Length > 1 && !FitTogether() =>
                Each((plan, step) => SolveGroup(method, [plan], step)[0]),
            Method.BetaLadder or Method.GaussianLadder =>
                InStages((pair, stages) => Ladder.Solve(pair, stages, options.Tolerance, run)),
            Method.GeneralLattice => Each((plan, step) => GeneralLattice.Solve(arms, plan.Policy, options, step)),
            Method.Extrapolation => Each(Extrapolate),
            Method.BackwardInduction => Each(Induce),
            Method.HorizonIndex => Each((plan, _) => ByHorizonIndex(plan)),
            Method.HorizonLadder => Each(WithLeastRegret),
            Method.AllArmsKnown => Each((plan, _) => AllKnown(arms, plan.Policy)),
            Method.StuckSearch => Each((plan, step) => SearchStuck(plan, step) ?? NoValue(plan)),
            Method.Direct => Each((plan, _) => NoValue(plan)),
            Method.Simulation or Method.Pairwise => Each(Play),
            Method.ClosedForm or Method.BatchIds or Method.BatchR2 => throw new UnreachableException($"{method}"),
        };

        bool FitTogether() => Ladder.CostOf(ArmSet.FamilyOf(arms), new Stages(policies).Count, false).Fits(run);

        PolicyValue[] Each(Func<Plan, RunControl, PolicyValue> solve) =>
            [.. plans.Select((plan, step) => solve(plan, run.Step(step, plans.Length)))];

        PolicyValue[] InStages(Func<Belief[], Stages, StageEstimate[]> solve)
        {
            var (contention, stages) = (plans[0].Contention, new Stages(policies, options.Power));
            var estimates = solve(contention.Arms, stages);
            return Array.ConvertAll(policies, policy =>
                Guard(contention.Widen(stages.Answer(method, contention.Arms, policy, estimates)), arms, policy));
        }
    }

    private static PolicyValue Extrapolate(Plan plan, RunControl run)
    {
        var (first, last) = plan.Truncations.ForExtrapolation()!.Value;
        last = plan.Options.Tolerance is null
            ? first
            : Limits.Largest(last, size => plan.OnLattice(size).Price(run).Fits(run));
        return TruncationExtrapolation.Solve(
            (size, step) => Of([plan.OnLattice(size)], step)[0], (first, last), plan.Policy, plan.Options, run);
    }

    /// <summary>A guarded optimum has an allocation, but not the optimum's regret.</summary>
    private static PolicyValue Induce(Plan plan, RunControl run)
    {
        var found = BackwardInduction.Solve(plan.Arms, plan.Options.Horizon!.Value, run);
        return plan.Policy.Guard == 0 ? found : Guard(found, plan.Arms, plan.Policy) with { HorizonRegret = null };
    }

    private static PolicyValue ByHorizonIndex(Plan plan)
    {
        double[] allocation = new double[plan.Arms.Length];
        plan.Policy.WithGuard(new NearOptimalAllocator(plan.Arms, plan.Options.Horizon!.Value, batch: 1))
            .Allocate(plan.Arms, allocation);
        return new PolicyValue($"approximate, by a {Method.HorizonIndex.Name()}", allocation, double.NaN, double.NaN);
    }

    private static PolicyValue WithLeastRegret(Plan plan, RunControl run)
    {
        var value = ByHorizonIndex(plan);
        var least = HorizonLadder.Solve(plan.Contention.Arms, plan.Options.Horizon!.Value, plan.Options.Tolerance, run);
        return value with
        {
            Method = $"{value.Method}; least regret: {Method.HorizonLadder.Name()}",
            HorizonRegret = least.Value,
            HorizonRegretError = least.Error,
        };
    }

    /// <summary>Mixes the policy's own guard into an allocation that was solved without it.</summary>
    private static PolicyValue Guard(PolicyValue value, Belief[] arms, Policy policy)
    {
        if (policy.Guard == 0 || !policy.NeedsSolving)
            return value;
        GuardedAllocator.Mix(policy.Guard, Policy.ThompsonSampling.SharesAt(arms), value.Allocation);
        return value with { Regularizer = null };
    }

    /// <summary>The allocation of the policy as it would be played, and its simulated value if planned.</summary>
    private static PolicyValue Play(Plan plan, RunControl run)
    {
        var (arms, policy, options, _, method) = plan;
        var allocator = policy.WithGuard(
            policy.IsGuided ? new PairwisePolicy(arms, policy, options, run.Quiet) : policy.Allocator!);
        var value = SearchStuck(plan, run) ?? (method == Method.Simulation
            ? new SimulatedValue(arms, policy, allocator, options)
                .Solve(PairwisePolicy.ValueError(policy, options.Power), run)
            : NoValue(plan));
        if (!policy.IsGuided)
            return value;
        double[] allocation = new double[arms.Length];
        allocator.Allocate(arms, allocation);
        return value with { Method = $"{Method.Pairwise.Name()}; value: {value.Method}", Allocation = allocation };
    }

    private static PolicyValue AllKnown(Belief[] arms, Policy policy)
    {
        double[] allocation = (policy.IsGuided ? Policy.Greedy : policy).SharesAt(arms);
        double best = ArmSet.CountUnknown(arms).BestKnown;
        bool isStuck = arms.Zip(allocation).Any(pair => pair.Second > 0 && !Ties.IsBestKnown(pair.First, best));
        return new PolicyValue(Method.AllArmsKnown.Name(), allocation, isStuck ? double.PositiveInfinity : 0, 0)
        {
            Regularizer = arms.Length == 2 && !Ties.Tied(arms[0].Mean, arms[1].Mean) ? 0 : null,
            StuckAt = isStuck ? arms : null,
        };
    }

    /// <summary>A guard keeps every arm in play, and a step changes nothing where the value is infinite.</summary>
    private static PolicyValue? SearchStuck(Plan plan, RunControl run) =>
        !plan.Policy.Kind.AlwaysLearns() && !plan.Policy.HasGuards
        && StuckSearch.Find(plan.Arms, plan.Policy.Allocator!, run.Cancellation) is { } stuck
            ? new PolicyValue(Method.StuckSearch.Name(), [], double.PositiveInfinity, 0) { StuckAt = stuck }
            : null;

    private static PolicyValue NoValue(Plan plan) => PolicyValue.None(
        plan.Policy.Kind.DependsOnRound() ? "the policy depends on the round"
        : plan.CanSimulate ? "so many arms are simulated only to a given tolerance"
        : "no method applies to these arms");
}
