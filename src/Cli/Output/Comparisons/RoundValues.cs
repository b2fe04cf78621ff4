using System.Collections;

namespace R2Bandit.Cli.Output.Comparisons;

/// <summary>A quantity after each round, with its standard errors where it was simulated.</summary>
internal sealed class RoundValues(IReadOnlyList<double> values, IReadOnlyList<double>? standardErrors = null)
    : IReadOnlyList<double>
{
    public const double NormalQuantile975 = 1.959963984540054;

    public IReadOnlyList<double>? StandardErrors => standardErrors;

    public int Count => values.Count;

    public double this[int index] => values[index];

    /// <summary>One curve minus another, computed when read so that it takes no memory.</summary>
    public static RoundValues Between(IReadOnlyList<double> curve, IReadOnlyList<double> baseline) =>
        new(new Difference(curve, baseline));

    /// <summary>Half the width of the 95% interval after a round, counted from 1.</summary>
    public double Margin(int round) => NormalQuantile975 * (standardErrors?[round - 1] ?? 0);

    public IEnumerator<double> GetEnumerator() => values.GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    private sealed class Difference(IReadOnlyList<double> curve, IReadOnlyList<double> baseline) : IReadOnlyList<double>
    {
        public int Count => curve.Count;

        public double this[int index] => curve[index] - baseline[index];

        public IEnumerator<double> GetEnumerator() => curve.Select((_, at) => this[at]).GetEnumerator();

        IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
    }
}
