using R2Bandit.Mathematics;

namespace R2Bandit.Methods.OneArm;

/// <summary>How finely a one-armed sum is taken for a relative tolerance.</summary>
internal sealed record SumPlan(double Tolerance, double Power)
{
    /// <summary>
    /// How many terms are added one by one before an integral takes over. Its error falls like the square.
    /// </summary>
    public int Head => (int)Math.Ceiling(0.2 / Math.Sqrt(Tolerance));

    /// <summary>The tolerance of the expectation within one term.</summary>
    public double Inner => Tolerance / 20;

    /// <summary>
    /// Outcomes less likely than exp(−Rarity) under a tie are left out. A benefit falls like the likelihood of a tie
    /// to the power less 1, or faster.
    /// </summary>
    public double Rarity => (10 - Math.Log(Tolerance)) / Math.Min(1, Power - 1);

    /// <summary>
    /// Turns an integral from K − ½ into the whole sum, given the terms from 0 to K: it adds those before K, and the
    /// Euler–Maclaurin correction.
    /// </summary>
    public static void AddHead(double[][] terms, double[] integral)
    {
        foreach (double[] term in terms[..^1])
            Series.AddScaled(integral, 1, term);
        Series.AddScaled(integral, 1 / 24.0, terms[^1]);
        Series.AddScaled(integral, -1 / 24.0, terms[^2]);
    }
}
