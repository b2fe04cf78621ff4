using static R2Bandit.Policies.PolicyKind;

namespace R2Bandit.Policies;

/// <summary>What a <see cref="Policy"/> is before any guard or improvement step.</summary>
internal enum PolicyKind
{
    R2,
    Thompson,
    Ids,
    Greedy,
    Ucb1,
    Gittins,
    Optimal,
    NearOptimal,
    Regularized,
    Custom,
}

/// <summary>What the solvers need to know of each kind of policy. Each switch lists them all.</summary>
internal static class PolicyTraits
{
    /// <summary>Such a policy has no value function, so it cannot be improved.</summary>
    public static bool DependsOnRound(this PolicyKind kind) => kind switch
    {
        Ucb1 or Optimal or NearOptimal => true,
        R2 or Thompson or Ids or Greedy or Gittins or Regularized or Custom => false,
    };

    public static bool NeedsHorizon(this PolicyKind kind) => kind switch
    {
        Optimal or NearOptimal => true,
        R2 or Thompson or Ids or Greedy or Ucb1 or Gittins or Regularized or Custom => false,
    };

    /// <summary>Whether the policy can tell a known arm's wins from its losses.</summary>
    public static bool SeesKnownRewards(this PolicyKind kind) => kind switch
    {
        Ucb1 or Custom => true,
        R2 or Thompson or Ids or Greedy or Gittins or Optimal or NearOptimal or Regularized => false,
    };

    /// <summary>Such a policy and its improvements have finite values, and the two-armed methods know them.</summary>
    public static bool AlwaysLearns(this PolicyKind kind) => kind switch
    {
        R2 or Thompson or Ids => true,
        Greedy or Ucb1 or Gittins or Optimal or NearOptimal or Regularized or Custom => false,
    };
}
