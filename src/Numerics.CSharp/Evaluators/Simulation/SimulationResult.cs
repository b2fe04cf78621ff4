namespace R2Bandit;

/// <summary>The outcome of a simulation.</summary>
public sealed class SimulationResult
{
    internal SimulationResult(int horizon, int trials, long seed, IReadOnlyList<SimulatedPolicy> policies) =>
        (Horizon, Trials, Seed, Policies) = (horizon, trials, seed, policies);

    /// <summary>The number of rounds in each trial.</summary>
    public int Horizon { get; }

    /// <summary>The number of trials.</summary>
    public int Trials { get; }

    /// <summary>The seed that repeats this result.</summary>
    public long Seed { get; }

    /// <summary>One entry for each policy, in the order given.</summary>
    public IReadOnlyList<SimulatedPolicy> Policies { get; }
}
