using System.Globalization;
using R2Bandit.Cli.Input;

namespace R2Bandit.Cli.Commands;

/// <summary>
/// Searches for the value with the least loss. An index's regret is a step function of its constant, with many dips,
/// so Brent's method would stop in the first. This tries a grid, and then halves the spacing around the best few.
/// </summary>
internal static class Tuner
{
    // Tuned: the last spacing is about 0.1% of the range.
    private const int Intervals = 16, Halvings = 6, Kept = 3;

    public static int MostTries(Variation range) =>
        range.IsInterval ? Intervals + 1 + 2 * Kept * Halvings : range.Values.Length;

    /// <summary>Of values whose losses are equal, it takes the one that was tried first.</summary>
    public static (double Value, double Loss, int Tries) Search(Variation range, Func<double, double> loss)
    {
        OrderedDictionary<double, double> tried = [];
        var (low, high) = (range.Values[0], range.Values[^1]);
        double spacing = (high - low) / Intervals;
        Try(range.IsInterval
            ? [low, .. Enumerable.Range(1, Intervals - 1).Select(at => Short(low + at * spacing)), high]
            : range.Values);
        for (int halving = 0; range.IsInterval && halving < Halvings; halving++)
        {
            spacing /= 2;
            Try([
                .. Best().Take(Kept).SelectMany(one => new[] { Short(one.Key - spacing), Short(one.Key + spacing) })
                    .Where(value => value > low && value < high),
            ]);
        }

        return (Best().First().Key, Best().First().Value, tried.Count);

        IEnumerable<KeyValuePair<double, double>> Best() => tried.OrderBy(one => one.Value);

        void Try(double[] values)
        {
            foreach (double value in values.Where(value => !tried.ContainsKey(value)))
                tried[value] = loss(value);
        }

        // No more digits than the spacing calls for, so that the answer can be typed.
        double Short(double value)
        {
            int decimals = (int)Math.Max(0, 1 - Math.Floor(Math.Log10(spacing)));
            return double.Parse(value.ToString($"F{decimals}", null), CultureInfo.InvariantCulture) + 0.0;
        }
    }
}
