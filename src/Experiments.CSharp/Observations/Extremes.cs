namespace R2Bandit.Experiments.Observations;

/// <summary>The few highest and the few lowest of an arm's rewards.</summary>
internal sealed class Extremes
{
    public const int Kept = 21;

    private readonly List<double> highest = [];
    private readonly List<double> lowestNegated = [];
    private double highBar = double.NegativeInfinity;
    private double lowBar = double.NegativeInfinity;

    /// <summary>The highest first for a sign of 1; for −1, the lowest first, negated.</summary>
    public IReadOnlyList<double> Tail(int sign) => sign > 0 ? highest : lowestNegated;

    public void Add(double reward, double count)
    {
        if (reward > highBar)
            highBar = Insert(highest, reward, count);
        if (-reward > lowBar)
            lowBar = Insert(lowestNegated, -reward, count);
    }

    /// <summary>Returns what a value must beat to get in next.</summary>
    private static double Insert(List<double> tail, double value, double count)
    {
        tail.InsertRange(
            tail.FindLastIndex(kept => kept >= value) + 1, Enumerable.Repeat(value, (int)Math.Min(count, Kept)));
        if (tail.Count < Kept)
            return double.NegativeInfinity;
        tail.RemoveRange(Kept, tail.Count - Kept);
        return tail[^1];
    }
}
