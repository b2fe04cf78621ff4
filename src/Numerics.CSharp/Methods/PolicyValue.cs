namespace R2Bandit.Methods;

/// <summary>What a solver finds for one policy at the prior.</summary>
/// <param name="Method">The solver's name as users read it, in a few lower-case words.</param>
/// <param name="Allocation">The policy's mix at the prior; empty where the policy itself is undefined.</param>
/// <param name="Value">
/// Cumulative regret to the chosen power: infinite under incomplete learning, NaN if unknown.
/// </param>
/// <param name="ValueError">How far off the value may be, as an absolute amount.</param>
internal sealed record PolicyValue(string Method, double[] Allocation, double Value, double ValueError)
{
    /// <summary>No value, for the reason given.</summary>
    public static PolicyValue None(string why) => new($"none: {why}", [], double.NaN, double.NaN);

    /// <summary>ν at the prior, for R2 and improved policies on two arms with unequal means.</summary>
    public double? Regularizer { get; init; }

    /// <summary>A belief that the policy can reach, and at which it stops learning while regret remains.</summary>
    public Belief[]? StuckAt { get; init; }

    /// <summary>The total regret of the known-horizon optimum.</summary>
    public double? HorizonRegret { get; init; }

    /// <summary>How far off that may be, where it is an estimate.</summary>
    public double? HorizonRegretError { get; init; }
}
