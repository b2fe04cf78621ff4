using R2Bandit.Beliefs;
using R2Bandit.Methods;
using R2Bandit.Methods.Extrapolation;
using R2Bandit.Methods.General;
using R2Bandit.Methods.Horizon;
using R2Bandit.Methods.Ladders;
using R2Bandit.Methods.OneArm;
using R2Bandit.Methods.Optimum;
using R2Bandit.Methods.Pairwise;
using R2Bandit.Methods.Recursion;
using R2Bandit.Methods.Simulated;
using R2Bandit.Methods.Stuck;
using R2Bandit.Methods.TwoArms;
using R2Bandit.Policies;

namespace R2Bandit.Solvers;

/// <summary>Carries out plans for values. Policies that can share a sweep do.</summary>
internal static class Valuation
{
    public static PolicyValue[] Of(ValuePlan[] plans, RunControl run)
    {
        Dictionary<ValueMethod, List<int>> groups = [];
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

    private static PolicyValue[] SolveGroup(ValueMethod method, ValuePlan[] plans, RunControl run)
    {
        var (prior, arms, options) = (plans[0].Prior, plans[0].Arms, plans[0].Options);
        var policies = Array.ConvertAll(plans, plan => plan.Policy);
        return method switch
        {
            ValueMethod.TwoArmLattice => TwoArmLattice.Solve(arms, policies, options, run),
            ValueMethod.OneArmedSum =>
                InStages((pair, stages) => new OneArmedSum(pair, stages).Solve(options.Tolerance, run)),
            ValueMethod.BetaLadder or ValueMethod.GaussianLadder when plans.Length > 1 && !FitTogether() =>
                Each((plan, step) => SolveGroup(method, [plan], step)[0]),
            ValueMethod.BetaLadder or ValueMethod.GaussianLadder => InStages((pair, stages) =>
                prior is GaussianBelief correlated
                    ? Ladder.Solve(correlated, stages, options.Tolerance, run)
                    : Ladder.Solve(pair, stages, options.Tolerance, run)),
            ValueMethod.Recursion => Each((plan, step) =>
                plan.Policy.IsFrom(Policy.Optimal) ? Induce(plan, step) : JointValuation.Recur(plan, step)),
            ValueMethod.LogOddsGrid => Each(JointValuation.OnGrid),
            ValueMethod.Simulation when prior is DependentBelief => Each(JointValuation.Simulate),
            ValueMethod.GeneralLattice => Each((plan, step) => GeneralLattice.Solve(arms, plan.Policy, options, step)),
            ValueMethod.Extrapolation => Each(Extrapolate),
            ValueMethod.BackwardInduction => Each(Induce),
            ValueMethod.HorizonIndex => Each((plan, _) => ByHorizonIndex(plan)),
            ValueMethod.HorizonLadder => Each(WithLeastRegret),
            ValueMethod.AllArmsKnown => Each((plan, _) => AllKnown(plan)),
            ValueMethod.StuckSearch => Each((plan, step) => SearchStuck(plan, step) ?? PolicyValue.None(plan.NoValue!)),
            ValueMethod.Direct => Each((plan, _) => PolicyValue.None(plan.NoValue!)),
            ValueMethod.Simulation or ValueMethod.Pairwise => Each(Play),
        };

        bool FitTogether() => Ladder.CostOf(ArmSet.KindOf(arms), new Stages(policies).Count, false).Fits(run);

        PolicyValue[] Each(Func<ValuePlan, RunControl, PolicyValue> solve) =>
            [.. plans.Select((plan, step) => solve(plan, run.Step(step, plans.Length)))];

        PolicyValue[] InStages(Func<Belief[], Stages, StageEstimate[]> solve)
        {
            var (contention, stages) = (plans[0].Contention, new Stages(policies, options.Power));
            var estimates = solve(contention.Arms, stages);
            var pair = arms.Length == 2 ? prior : new IndependentBeliefs(contention.Arms);
            return Array.ConvertAll(policies, policy =>
                Guard(contention.Widen(stages.Answer(method, pair, policy, estimates)), prior, policy));
        }
    }

    private static PolicyValue Extrapolate(ValuePlan plan, RunControl run)
    {
        var (first, last) = plan.Truncations.ForExtrapolation()!.Value;
        last = plan.Options.Tolerance is null
            ? first
            : Limits.Largest(last, size => plan.OnLattice(size).Price(run).Fits(run));
        var found = TruncationExtrapolation.Solve(
            (size, step) => Of([plan.OnLattice(size)], step)[0], (first, last), plan.Policy, plan.Options, run);

        // A value that is known to be finite has a limit, which the lattices were too small to show.
        return found.Outcome.Kind == OutcomeKind.Unsettled && plan.Policy.HasFiniteValue
            && plan.WithoutLattice() is { Chosen: ValueMethod.Simulation } other && other.Price(run).Fits(run)
            ? Play(other, run.Quiet)
            : found;
    }

    /// <summary>A guarded optimum has an allocation, but not the optimum's regret.</summary>
    private static PolicyValue Induce(ValuePlan plan, RunControl run)
    {
        var found = plan.Chosen == ValueMethod.Recursion
            ? HorizonRecursion.Solve(plan.Prior, plan.Options.Horizon!.Value, run)
            : BackwardInduction.Solve(plan.Arms, plan.Options.Horizon!.Value, run);
        return plan.Policy.Guard == 0 ? found : Guard(found, plan.Prior, plan.Policy) with { HorizonRegret = null };
    }

    private static PolicyValue ByHorizonIndex(ValuePlan plan)
    {
        double[] allocation = new double[plan.Arms.Length];
        new NearOptimalAllocator(plan.Arms, plan.Options.Horizon!.Value, batch: 1).Allocate(plan.Arms, allocation);
        string method = $"approximate, by a {ValueMethod.HorizonIndex.Name()}";
        return Guard(new(method, allocation, PolicyValue.OfTheRound), plan.Prior, plan.Policy);
    }

    private static PolicyValue WithLeastRegret(ValuePlan plan, RunControl run)
    {
        var value = ByHorizonIndex(plan);
        var least = HorizonLadder.Solve(plan.Contention.Arms, plan.Options.Horizon!.Value, plan.Options.Tolerance, run);
        return value with
        {
            Method = $"{value.Method}; least regret: {ValueMethod.HorizonLadder.Name()}",
            HorizonRegret = least.Value,
            HorizonRegretError = least.Error,
        };
    }

    /// <summary>Mixes the policy's own guard into an allocation that was solved without it.</summary>
    private static PolicyValue Guard(PolicyValue value, JointBelief prior, Policy policy)
    {
        if (policy.Guard == 0 || !policy.NeedsSolving)
            return value;
        GuardedAllocator.Mix(policy.Guard, Policy.ThompsonSampling.SharesAt(prior), value.Allocation);
        return value with { Regularizer = null };
    }

    /// <summary>The allocation of the policy as it would be played, and its simulated value if planned.</summary>
    private static PolicyValue Play(ValuePlan plan, RunControl run)
    {
        var (arms, policy, options, method) = (plan.Arms, plan.Policy, plan.Options, plan.Chosen);
        var allocator = policy.WithGuard(
            policy.IsGuided ? new PairwisePolicy(arms, policy, options, run.Quiet) : policy.Definition);
        var value = SearchStuck(plan, run) ?? (method == ValueMethod.Simulation
            ? new IndependentValue(arms, policy, allocator, options)
                .Solve(PairwisePolicy.ValueError(arms, policy, options.Power), run)
            : PolicyValue.None(plan.NoValue!));
        if (!policy.IsGuided)
            return value;
        double[] allocation = new double[arms.Length];
        allocator.Allocate(arms, allocation);
        string name = $"{ValueMethod.Pairwise.Name()}; value: {value.Description}";
        return value with { Method = name, Allocation = allocation };
    }

    private static PolicyValue AllKnown(ValuePlan plan)
    {
        var (arms, policy) = (plan.Arms, plan.Policy);
        double[] allocation = (policy.IsGuided ? Policy.Greedy : policy).SharesAt(plan.Prior);
        double best = arms.Max(arm => arm.Mean);
        bool isStuck = arms.Zip(allocation).Any(pair => pair.Second > 0 && !Ties.Tied(pair.First.Mean, best));
        var outcome = isStuck ? Outcome.Infinite(arms)
            : plan.Options.Truncation is null ? Outcome.Exact(0, 0)
            : Outcome.Truncated(0, 0);
        return new PolicyValue(ValueMethod.AllArmsKnown.Name(), allocation, outcome)
        {
            Regularizer = arms.Length == 2 && !Ties.Tied(arms[0].Mean, arms[1].Mean) ? 0 : null,
        };
    }

    /// <summary>A guard keeps every arm in play, and a step changes nothing where the value is infinite.</summary>
    private static PolicyValue? SearchStuck(ValuePlan plan, RunControl run) =>
        !plan.Policy.HasFiniteValue && !plan.Policy.HasGuards
        && StuckSearch.Find(plan.Arms, plan.Policy.Definition, run.Cancellation) is { } stuck
            ? new PolicyValue(ValueMethod.StuckSearch.Name(), [], Outcome.Infinite(stuck))
            : null;
}
