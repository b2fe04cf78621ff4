namespace R2Bandit.Mathematics;

/// <summary>Arithmetic on several sums that are taken together.</summary>
internal static class Series
{
    public static void AddScaled(double[] sum, double factor, double[] term)
    {
        for (int index = 0; index < sum.Length; index++)
            sum[index] += factor * term[index];
    }

    /// <summary>Scales the term in place.</summary>
    public static double[] Scaled(double factor, double[] term)
    {
        for (int index = 0; index < term.Length; index++)
            term[index] *= factor;
        return term;
    }
}
