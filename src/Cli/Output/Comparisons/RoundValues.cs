using System.Collections;

namespace R2Bandit.Cli.Output;

/// <summary>A quantity after each round, with its standard errors where it was simulated.</summary>
internal sealed class RoundValues(IReadOnlyList<double> values, IReadOnlyList<double>? standardErrors = null)
    : IReadOnlyList<double>
{
    private const double NormalQuantile975 = 1.959963984540054;

    public IReadOnlyList<double>? StandardErrors => standardErrors;

    public int Count => values.Count;

    public double this[int index] => values[index];

    public static RoundValues Between(IEnumerable<double> curve, IEnumerable<double> baseline) =>
        new([.. curve.Zip(baseline, (one, other) => one - other)]);

    /// <summary>Half the width of the 95% interval after a round, counted from 1.</summary>
    public double Margin(int round) => NormalQuantile975 * (standardErrors?[round - 1] ?? 0);

    public IEnumerator<double> GetEnumerator() => values.GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
