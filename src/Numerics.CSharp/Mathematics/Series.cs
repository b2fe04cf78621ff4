namespace R2Bandit.Mathematics;

/// <summary>Arithmetic on several sums that are taken together.</summary>
internal static class Series
{
    public static void AddScaled(double[] sum, double factor, double[] term)
    {
        for (int index = 0; index < sum.Length; index++)
            sum[index] += factor * term[index];
    }

    /// <summary>A dot product in a fixed order, so that it is the same at every vector width.</summary>
    [MethodImpl(Lanes.Inline)]
    public static double Dot(ReadOnlySpan<double> one, ReadOnlySpan<double> other)
    {
        double sum = 0;
        for (int at = 0; at < one.Length; at++)
            sum += one[at] * other[at];
        return sum;
    }

    /// <summary>Scales the term in place.</summary>
    public static double[] Scaled(double factor, double[] term)
    {
        for (int index = 0; index < term.Length; index++)
            term[index] *= factor;
        return term;
    }
}
