namespace R2Bandit;

/// <summary>What a <see cref="Policy"/> is before any improvement step.</summary>
internal enum PolicyKind
{
    R2,
    Thompson,
    Ids,
    Greedy,
    Ucb1,
    Gittins,
    Optimal,
    Regularized,
    Custom,
}
