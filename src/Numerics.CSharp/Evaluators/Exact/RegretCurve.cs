namespace R2Bandit;

/// <summary>What one policy does over a horizon, in expectation.</summary>
public sealed class RegretCurve
{
    internal RegretCurve(Policy policy, string method) => (Policy, Method) = (policy, method);

    /// <summary>The policy.</summary>
    public Policy Policy { get; }

    /// <summary>How the policy's allocations were computed.</summary>
    public string Method { get; }

    /// <summary>The truncation of the lattice behind the policy, or null where it needs none.</summary>
    public int? Truncation { get; internal init; }

    /// <summary>The expected cumulative regret after each round, from the first to the last.</summary>
    public IReadOnlyList<double> CumulativeRegret { get; internal init; } = [];

    /// <summary>The expected number of pulls of each arm over the horizon.</summary>
    public IReadOnlyList<double> ExpectedPulls { get; internal init; } = [];

    /// <summary>The mean of the total reward at the given truth, or null without one.</summary>
    public double? RewardMean { get; internal init; }

    /// <summary>The variance of the total reward at the given truth, or null without one.</summary>
    public double? RewardVariance { get; internal init; }

    /// <summary>What the data say at the end, or null without <see cref="RegretOptions.Declare"/>.</summary>
    public Conclusions? Conclusions { get; internal init; }
}
