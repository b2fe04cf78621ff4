namespace R2Bandit;

/// <summary>
/// How one policy fared. Each curve has an entry for rounds 1 to the horizon. After a single trial the standard
/// errors are NaN.
/// </summary>
public sealed class SimulatedPolicy
{
    internal SimulatedPolicy(Policy policy, string method, int? truncation) =>
        (Policy, Method, Truncation) = (policy, method, truncation);

    /// <summary>The policy.</summary>
    public Policy Policy { get; }

    /// <summary>How its allocations were computed.</summary>
    public string Method { get; }

    /// <summary>The truncation of the lattice behind it, if there is one.</summary>
    public int? Truncation { get; }

    /// <summary>The best true mean minus that of the arm pulled, summed over rounds and averaged over trials.</summary>
    public IReadOnlyList<double> CumulativeRegret { get; internal init; } = [];

    /// <summary>The standard error of <see cref="CumulativeRegret"/>.</summary>
    public IReadOnlyList<double> StandardError { get; internal init; } = [];

    /// <summary>Its cumulative regret minus the first policy's.</summary>
    public IReadOnlyList<double> Difference { get; internal init; } = [];

    /// <summary>The standard error of <see cref="Difference"/>, from trials paired on common random numbers.</summary>
    public IReadOnlyList<double> DifferenceError { get; internal init; } = [];

    /// <summary>The average number of pulls of each arm over the whole horizon.</summary>
    public IReadOnlyList<double> MeanPulls { get; internal init; } = [];

    /// <summary>The median, 90th and 99th percentiles of a trial's regret, within 0.4% of the sample's.</summary>
    public (double P50, double P90, double P99) RegretQuantiles { get; internal init; }

    /// <summary>
    /// The share of trials whose most-pulled arm is not a best one. Arms with equal pulls share a trial.
    /// </summary>
    public double WrongArmRate { get; internal init; }

    /// <summary>What the data say at the end, or null without <see cref="SimulationOptions.Declare"/>.</summary>
    public Conclusions? Conclusions { get; internal init; }
}
