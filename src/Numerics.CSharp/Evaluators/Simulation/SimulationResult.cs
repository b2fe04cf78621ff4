namespace R2Bandit;

/// <summary>The outcome of a simulation.</summary>
/// <param name="Horizon">The number of rounds in each trial.</param>
/// <param name="Trials">The number of trials.</param>
/// <param name="Seed">The seed that repeats this result.</param>
/// <param name="Policies">One entry for each policy, in the order given.</param>
public sealed record SimulationResult(int Horizon, int Trials, long Seed, IReadOnlyList<SimulatedPolicy> Policies);

/// <summary>
/// How one policy fared. Each curve has an entry for rounds 1 to the horizon. After a single trial the standard
/// errors are NaN.
/// </summary>
public sealed record SimulatedPolicy
{
    /// <summary>The policy.</summary>
    public required Policy Policy { get; init; }

    /// <summary>How its allocations were computed.</summary>
    public required string Method { get; init; }

    /// <summary>The truncation of the lattice behind it, if there is one.</summary>
    public required int? Truncation { get; init; }

    /// <summary>The best true mean minus that of the arm pulled, summed over rounds and averaged over trials.</summary>
    public required IReadOnlyList<double> CumulativeRegret { get; init; }

    /// <summary>The standard error of <see cref="CumulativeRegret"/>.</summary>
    public required IReadOnlyList<double> StandardError { get; init; }

    /// <summary>Its cumulative regret minus the first policy's.</summary>
    public required IReadOnlyList<double> Difference { get; init; }

    /// <summary>The standard error of <see cref="Difference"/>, from trials paired on common random numbers.</summary>
    public required IReadOnlyList<double> DifferenceError { get; init; }

    /// <summary>The average number of pulls of each arm over the whole horizon.</summary>
    public required IReadOnlyList<double> MeanPulls { get; init; }
}
