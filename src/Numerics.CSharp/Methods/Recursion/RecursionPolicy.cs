using System.Collections.Concurrent;
using R2Bandit.Beliefs;
using R2Bandit.Policies;

namespace R2Bandit.Methods.Recursion;

/// <summary>
/// The shares that a recursion finds, for any number of threads. A belief that the policy itself would not have reached
/// is solved when it is first asked for.
/// </summary>
internal sealed class RecursionPolicy : IRuleSource
{
    private readonly ConcurrentDictionary<(UInt128 Key, long Round), double[]> known = new();
    private readonly Lock gate = new();
    private readonly Func<JointBelief, long, double[]> solve;
    private readonly bool readsRound;

    public RecursionPolicy(JointBelief prior, Policy policy, SolveOptions options, RunControl run)
    {
        readsRound = policy.IsFrom(Policy.Optimal);
        if (readsRound)
        {
            var recursion = new HorizonRecursion(prior, options.Horizon!.Value, run);
            solve = (belief, round) => recursion.At(belief, options.Horizon.Value - (int)round).Shares;
        }
        else
        {
            var recursion = new BeliefRecursion(prior, policy, options, run);
            solve = (belief, _) => recursion.At(belief).Step.Shares;
        }

        known[(prior.Key, 0)] = solve(prior, 0);
    }

    public PosteriorDetail Reads(int arms) => PosteriorDetail.None;

    public PolicyRule NewRule(int arms) => (now, shares) =>
    {
        var state = (now.Belief.Key, Round: readsRound ? now.Round : 0);
        if (!known.TryGetValue(state, out double[]? found))
        {
            lock (gate)
                found = known[state] = solve(now.Belief, state.Round);
        }

        found.CopyTo(shares);
    };
}
