namespace R2Bandit;

/// <summary>What each policy does at one belief, and how good it is.</summary>
public sealed class Solution
{
    internal Solution()
    {
    }

    /// <summary>For each arm, the probability that its mean is the highest.</summary>
    public IReadOnlyList<double> ProbabilityBest { get; internal init; } = [];

    /// <summary>
    /// Where the posterior is estimated from draws, the most that three standard errors of such a probability can be.
    /// Regrets, and the shares of a policy that reads them, are then estimates too. Null where it is exact.
    /// </summary>
    public double? ProbabilityBestError { get; internal init; }

    /// <summary>The expected value of the highest mean.</summary>
    public double ExpectedMax { get; internal init; }

    /// <summary>One result for each policy, in the order given.</summary>
    public IReadOnlyList<PolicyResult> Policies { get; internal init; } = [];
}
