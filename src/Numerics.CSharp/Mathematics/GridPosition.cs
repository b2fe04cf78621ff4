namespace R2Bandit.Mathematics;

/// <summary>A point on a grid: the node at or below it, and how far it is towards the next.</summary>
internal readonly record struct GridPosition(int Index, double Fraction)
{
    /// <summary>Finds a value among rising ones. Outside them it takes the nearer end.</summary>
    [MethodImpl(Lanes.Hot)]
    public static GridPosition Among(ReadOnlySpan<double> rising, double value)
    {
        if (rising.Length == 1)
            return default;
        int index = 0;
        for (int left = rising.Length - 1; left > 1; left -= left / 2)
            index += rising[index + left / 2] <= value ? left / 2 : 0;
        double fraction = (value - rising[index]) / (rising[index + 1] - rising[index]);
        return new(index, fraction > 0 ? Math.Min(fraction, 1) : 0);
    }

    /// <summary>The weight of the node (side 0) or of the next one (side 1).</summary>
    public double Weight(int side) => side == 0 ? 1 - Fraction : Fraction;
}
