namespace R2Bandit.Mathematics;

/// <summary>Draws from a finite law by inversion.</summary>
internal static class Categorical
{
    /// <summary>The place that a uniform draw from (0, 1] falls on. One with no chance is never drawn.</summary>
    public static int Draw(ReadOnlySpan<double> chances, double uniform)
    {
        int chosen = 0;
        for (int at = 0; at < chances.Length && uniform > 0; at++)
        {
            // If rounding leaves some of the draw over, it goes to the last place that has a chance.
            chosen = chances[at] > 0 ? at : chosen;
            uniform -= chances[at];
        }

        return double.IsNaN(uniform) ? throw new InvalidOperationException("A law holds NaN.") : chosen;
    }
}
