namespace R2Bandit;

/// <summary>Runs each policy through its method. Policies that can share a sweep do.</summary>
internal static class Valuation
{
    public static PolicyValue[] Of(Belief[] arms, Policy[] policies, SolveOptions options, RunControl run)
    {
        // Every refusal comes before any work.
        var groups = new List<Group>();
        for (int index = 0; index < policies.Length; index++)
        {
            var route = Routes.For(arms, policies[index], options);
            RequireRoom(route, arms, policies[index], options);
            if (groups.Find(known => known.Route == route) is not { } group)
                groups.Add(group = new Group(route));
            group.Places.Add(index);
            group.Policies.Add(policies[index]);
        }

        var values = new PolicyValue[policies.Length];
        for (int step = 0; step < groups.Count; step++)
        {
            var group = groups[step];
            var found = Together(group.Route, arms, [.. group.Policies], options, run.Step(step, groups.Count));
            for (int member = 0; member < found.Length; member++)
                values[group.Places[member]] = found[member];
        }

        return values;
    }

    private static void RequireRoom(Route route, Belief[] arms, Policy policy, SolveOptions options)
    {
        if (route == Route.GeneralLattice)
            GeneralLattice.RequireRoom(arms, policy, options.Truncation!.Value);
        else if (route == Route.HorizonOptimum && options.Horizon is { } horizon)
            HorizonOptimum.RequireRoom(arms, horizon, keepsAllChoices: false);
    }

    private static PolicyValue[] Together(
        Route route, Belief[] arms, Policy[] group, SolveOptions options, RunControl run)
    {
        if (route == Route.TwoArmLattice)
            return TwoArmLattice.Solve(arms, group, options, run);
        int steps = group.Length;
        if (route != Route.Untruncated)
            return [.. group.Select((policy, step) => Alone(route, arms, policy, options, run.Step(step, steps)))];
        var contenders = new Contenders(arms);
        return [.. Untruncated.Solve(contenders.Arms, group, options, run).Select(contenders.Widen)];
    }

    private static PolicyValue Alone(Route route, Belief[] arms, Policy policy, SolveOptions options, RunControl run) =>
        route switch
        {
            Route.GeneralLattice => GeneralLattice.Solve(arms, policy, options, run),
            Route.Extrapolation => TruncationExtrapolation.Solve(arms, policy, options, run),
            Route.HorizonOptimum => HorizonOptimum.Solve(arms, options, run),
            Route.NothingToLearn => AllKnown(arms, policy),
            _ => WithoutValue(arms, policy, run),
        };

    private static PolicyValue AllKnown(Belief[] arms, Policy policy)
    {
        double[] allocation = (policy.IsGuided ? Policy.Greedy : policy).SharesAt(arms);
        double best = arms.Max(arm => arm.Mean);
        bool isStuck = arms.Zip(allocation).Any(pair => pair.Second > 0 && !Minimiser.Tied(pair.First.Mean, best));
        return new PolicyValue("all arms known", allocation, isStuck ? double.PositiveInfinity : 0, 0)
        {
            Regularizer = arms.Length == 2 && !Minimiser.Tied(arms[0].Mean, arms[1].Mean) ? 0 : null,
            StuckAt = isStuck ? arms : null,
        };
    }

    private static PolicyValue WithoutValue(Belief[] arms, Policy policy, RunControl run)
    {
        if (policy.Kind == PolicyKind.Ucb1)
            return new PolicyValue("none: the policy depends on the round", [], double.NaN, double.NaN);
        return !policy.AlwaysLearns && StuckSearch.Find(arms, policy.Allocator!, run.Cancellation) is { } stuck
            ? new PolicyValue(StuckSearch.Method, [], double.PositiveInfinity, 0) { StuckAt = stuck }
            : new PolicyValue("none: no method applies to these arms", [], double.NaN, double.NaN);
    }

    private sealed record Group(Route Route)
    {
        public List<Policy> Policies { get; } = [];

        public List<int> Places { get; } = [];
    }
}
