namespace R2Bandit;

/// <summary>
/// What can be concluded from the data when a run ends. Each error is a standard error, and null in an exact result.
/// A number that is not defined is NaN.
/// </summary>
public sealed class Conclusions
{
    internal Conclusions()
    {
    }

    /// <summary>The expected loss of one pull of the arm with the highest posterior mean. Tied arms share it.</summary>
    public double SimpleRegret { get; internal init; }

    /// <summary>The error of <see cref="SimpleRegret"/>.</summary>
    public double? SimpleRegretError { get; internal init; }

    /// <summary>For each arm, the chance that its P(best) is at least the level that declares a winner.</summary>
    public IReadOnlyList<double> Declared { get; internal init; } = [];

    /// <summary>The errors of <see cref="Declared"/>.</summary>
    public IReadOnlyList<double>? DeclaredError { get; internal init; }

    /// <summary>
    /// For each arm, its expected average reward over the runs that pull it, less its true mean. Null without a truth.
    /// </summary>
    public IReadOnlyList<double>? Bias { get; internal init; }

    /// <summary>The errors of <see cref="Bias"/>.</summary>
    public IReadOnlyList<double>? BiasError { get; internal init; }
}
