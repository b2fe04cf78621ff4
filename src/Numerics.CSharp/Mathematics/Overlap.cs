namespace R2Bandit.Mathematics;

/// <summary>
/// The overlap h = B(a+c, b+d) / (B(a,b)·B(c,d)) of Beta(a,b) and Beta(c,d), and P(θ1 &gt; θ2) from it.
/// </summary>
internal static class Overlap
{
    /// <summary>
    /// A ratio of densities at any one point. At the pooled mode none is extreme, so few digits cancel.
    /// </summary>
    public static double Log(double a, double b, double c, double d)
    {
        double odds = (a + c) / (b + d);
        return LogDensity(a, b, odds) + LogDensity(c, d, odds) - Math.Log(new LogOddsDensity(a + c, b + d).Peak);
    }

    /// <summary>log(x^a (1−x)^b / B(a, b)) where x has the given odds.</summary>
    public static double LogDensity(double a, double b, double odds)
    {
        var density = new LogOddsDensity(a, b);
        return Math.Log(density.Peak) - density.Drop(Math.Log(odds * (b / a)));
    }

    /// <summary>P(θ1 &gt; θ2), with full relative accuracy when it is small.</summary>
    public static double Chance(double a, double b, double c, double d, double overlap) =>
        a * d <= b * c ? TrailersChance(a, b, c, d, overlap) : 1 - TrailersChance(c, d, a, b, overlap);

    /// <summary>
    /// A win for the leader takes h/c from the chance and a loss for the trailer h/b, until none is left.
    /// </summary>
    private static double TrailersChance(double a, double b, double c, double d, double overlap)
    {
        // The sum is in units of the overlap: a subnormal term would round to itself, and never die out.
        double chance = 0, scaled = 1;
        for (double term = overlap > 0 ? 1 : 0; term > 1e-18 * chance; b++, c++)
        {
            double total = a + b + c + d;
            term = scaled / c;
            scaled = term * ((a + c) * (c + d) / total) / b;
            term += scaled;
            scaled *= (b + d) * (a + b) / (total + 1);
            chance += term;
        }

        return overlap * chance;
    }
}
