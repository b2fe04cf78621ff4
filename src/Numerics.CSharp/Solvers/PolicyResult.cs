namespace R2Bandit;

/// <summary>One policy's answer at a belief. A quantity that is undefined or not computed is null.</summary>
public sealed class PolicyResult
{
    internal PolicyResult(Policy policy, string method, Outcome outcome) =>
        (Policy, Method, Outcome) = (policy, method, outcome);

    /// <summary>The policy.</summary>
    public Policy Policy { get; }

    /// <summary>How the value was computed, or why there is none.</summary>
    public string Method { get; }

    /// <summary>Whether anything was solved. If not, <see cref="Method"/> only repeats the outcome's reason.</summary>
    public bool HasMethod { get; internal init; }

    /// <summary>What kind of answer the value is, and what is known of it.</summary>
    public Outcome Outcome { get; }

    /// <summary>The probability of pulling each arm.</summary>
    public IReadOnlyList<double> Allocation { get; internal init; } = [];

    /// <summary>The expected reward of the next round.</summary>
    public double ExpectedReward { get; internal init; }

    /// <summary>The expected regret of the next round.</summary>
    public double Regret { get; internal init; }

    /// <summary>The regularizer ν of the two-armed online form.</summary>
    public double? Regularizer { get; internal init; }

    /// <summary>The cumulative regret to the chosen power, which by default is the squared regret.</summary>
    public double? Value => Outcome.Value;

    /// <summary>How far off the value may be, as an absolute amount.</summary>
    public double? ValueError => Outcome.Error;

    /// <summary>
    /// C in the bound C·T^(1−1/p) on the expected regret over T rounds, for the power p: the p-th root of the value
    /// plus its error. It is null unless the untruncated value is known to be finite.
    /// </summary>
    public double? BoundConstant { get; internal init; }

    /// <summary>Whether the policy can stop learning while regret remains, which makes its value infinite.</summary>
    public bool IncompleteLearning => Outcome.Kind == OutcomeKind.Infinite;

    /// <summary>Under incomplete learning, a belief that the policy can reach and never leaves.</summary>
    public IReadOnlyList<Belief>? StuckAt => Outcome.StuckAt;

    /// <summary>Each arm's index, for a Gittins policy.</summary>
    public IReadOnlyList<double>? Indices { get; internal init; }

    /// <summary>
    /// The least total regret that any policy has over the horizon. It is that of <see cref="Policy.Optimal"/>, and
    /// <see cref="Policy.NearOptimal"/> estimates it for two arms.
    /// </summary>
    public double? HorizonRegret { get; internal init; }

    /// <summary>How far off <see cref="HorizonRegret"/> may be, where it is an estimate.</summary>
    public double? HorizonRegretError { get; internal init; }
}
