using R2Bandit.Beliefs;
using R2Bandit.Methods.General;
using R2Bandit.Policies;

namespace R2Bandit.Methods.Recursion;

/// <summary>
/// The general lattice for any prior under which every run of informative pulls ends, by memoised recursion.
/// </summary>
/// <remarks>
/// Equation: V = min over q of (r(q)^p + Σ q·F) / Σ q, summed over the arms whose pull can change the belief, or the
/// same at a policy's own q. F is the expected value after the pull.
/// State: the belief's key. Only beliefs that can be reached are visited.
/// Guarantee: exact, but for rounding.
/// Spec: Truncated, and Scenarios.
/// </remarks>
internal sealed class BeliefRecursion
{
    private const double RelativeError = 1e-12;

    private readonly Policy policy;
    private readonly double power;
    private readonly BeliefPath path;
    private readonly PolicyRule? first;
    private readonly Dictionary<UInt128, double>[] values;
    private Belief[]? stuckAt;

    public BeliefRecursion(JointBelief prior, Policy policy, SolveOptions options, RunControl run)
    {
        (this.policy, power) = (policy, options.Power);
        path = new(
            prior, $"'{policy}' is out of reach: it leads to too many beliefs",
            " A policy that needs no solving, such as ts or ids, works for any scenarios.", run);
        first = policy.Definition.NeedsSolving ? null : policy.Definition.NewRule(prior.ArmCount);
        values = [.. policy.Guards.Select(_ => new Dictionary<UInt128, double>())];
    }

    public static PolicyValue Solve(JointBelief prior, Policy policy, SolveOptions options, RunControl run)
    {
        var recursion = new BeliefRecursion(prior, policy, options, run);
        var (value, step) = recursion.At(prior);
        var outcome = double.IsFinite(value)
            ? Outcome.Exact(value, RelativeError * value)
            : Outcome.Infinite(recursion.stuckAt);
        return new PolicyValue(ValueMethod.Recursion.Name(), step.Shares, outcome)
        {
            Regularizer = OnlineForm.Regularizer(policy, prior.Arms, step.Benefits),
        };
    }

    /// <summary>The value at any belief of the prior, and the step that holds the shares there.</summary>
    public (double Value, BellmanStep Step) At(JointBelief belief)
    {
        path.Start(belief);
        return Visit(0, policy.Steps);
    }

    /// <summary>Plays the stages up to the given one at the belief of that depth, and returns the last.</summary>
    private (double Value, BellmanStep Step) Visit(int depth, int last)
    {
        var now = path.Enter(depth);
        var belief = now.Belief;
        var summary = belief.Summarize(policy.HasGuards ? PosteriorDetail.Chances : PosteriorDetail.Regrets);
        int[] unknown = [.. Enumerable.Range(0, belief.ArmCount).Where(arm => !belief.IsKnown(arm))];
        var step = new BellmanStep(summary.Regrets, unknown, power);
        bool isSettled = unknown.Length == 0 || summary.Regrets.Min() == 0;
        double value = 0;
        for (int stage = 0; stage <= last; stage++)
        {
            // With an arm that is surely best, R2 pulls it, and so does a step on a policy that has no regret left.
            bool isGreedy = stage == 0 ? first is null && isSettled : unknown.Length == 0 || value == 0;
            bool isOptimal = stage == 0 && first is null && !isGreedy;
            if (isGreedy)
                Minimizer.Highest(Array.ConvertAll(summary.Regrets, regret => -regret), step.Shares);
            else if (stage == 0)
                first?.Invoke(now, step.Shares);
            else if (stage > 1 || first is not null)
                step.Improve(value);
            if (policy.Guards[stage] > 0)
                GuardedAllocator.Mix(policy.Guards[stage], summary.Chances, step.Shares);

            // A step weighs every arm's future, where the last stage needs only those of the arms that it pulls.
            bool hasNoRegret = isGreedy && policy.Guards[stage] == 0 && stage == last;
            foreach (int arm in unknown)
            {
                bool isNeeded = !hasNoRegret && (isOptimal || stage < last || step.Shares[arm] > 0);
                step.Futures[arm] = isNeeded ? Future(belief, depth, stage, arm) : 0;
            }

            value = isOptimal ? step.Optimize() : step.Evaluate();
        }

        if (last == policy.Steps && double.IsInfinity(value) && unknown.All(arm => step.Shares[arm] == 0))
            stuckAt ??= [.. belief.Arms];
        return (value, step);
    }

    private double Future(JointBelief belief, int depth, int stage, int arm)
    {
        double future = 0;
        foreach (var (observed, chance, key) in belief.Predict(arm))
        {
            if (!values[stage].TryGetValue(key, out double value))
                values[stage][key] = value = Visit(path.Descend(depth, arm, observed), stage).Value;
            future += chance * value;
        }

        return future;
    }
}
