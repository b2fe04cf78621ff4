namespace R2Bandit;

/// <summary>Exact regret curves.</summary>
public sealed class RegretResult
{
    internal RegretResult(int horizon, IReadOnlyList<RegretCurve> policies) =>
        (Horizon, Policies) = (horizon, policies);

    /// <summary>The number of rounds.</summary>
    public int Horizon { get; }

    /// <summary>One curve for each policy, in the order given.</summary>
    public IReadOnlyList<RegretCurve> Policies { get; }
}
