using R2Bandit.Mathematics;

namespace R2Bandit.Beliefs;

/// <summary>
/// The regrets and chances of Beta(a,b) against Beta(c,d) to about five digits, in a time that does not grow with
/// the counts. <see cref="Posterior"/> has every digit, but is too slow to be asked each round.
/// </summary>
internal static class FastBetaPair
{
    // Tuned, like the rest: this near a tie, in deviations, and with shapes this large, the fraction is long.
    private const double CentralGap = 2.5, LargeShape = 1000;

    // The fraction's terms lose their pattern at about half the total count, and must have converged by then.
    private const double LeastTotal = 32;
    private const int MostTerms = 200;

    [MethodImpl(Lanes.Hot)]
    public static PairPosterior Of(double a, double b, double c, double d)
    {
        double count1 = a + b, count2 = c + d;
        double gap = Determinant(a, b, c, d) / count1 / count2;
        if (Math.Min(Math.Min(a, b), Math.Min(c, d)) >= LargeShape && NearlyGaussian(a, b, c, d, gap) is { } posterior)
            return posterior;

        double overlap = Math.Exp(Overlap.Log(a, b, c, d));
        bool firstAhead = (a + 1) * (d + 1) >= (b + 1) * (c + 1);
        double small = firstAhead ? TrailerChance(a, b, c, d, overlap) : TrailerChance(c, d, a, b, overlap);
        double trailerChance = firstAhead == (gap >= 0) ? small : 1 - small;
        double regret = overlap * (1 / count1 + 1 / count2) - Math.Abs(gap) * trailerChance;
        return PairPosterior.FromLeader(gap, Math.Max(regret, 0), trailerChance);
    }

    /// <summary>a·d − b·c without cancellation.</summary>
    private static double Determinant(double a, double b, double c, double d) =>
        Math.FusedMultiplyAdd(a, d, -(b * c)) - Math.FusedMultiplyAdd(b, c, -(b * c));

    /// <summary>P(θ2 &gt; θ1). A win for arm 1 takes h/a from it, and a loss for arm 2 takes h/d.</summary>
    [MethodImpl(Lanes.Hot)]
    private static double TrailerChance(double a, double b, double c, double d, double overlap)
    {
        double chance = 0;
        double total = a + b + c + d, enough = total < 8 * LeastTotal ? Math.Max(LeastTotal, total + 12) : 0;
        for (; total < enough; a++, d++, total += 2)
        {
            double afterWin = overlap * ((a + c) * (a + b) / (a * total));
            chance += overlap / a + afterWin / d;
            overlap = afterWin * ((b + d) * (c + d) / (d * (total + 1)));
        }

        return chance + overlap / Fraction(a, b, c, d);
    }

    /// <summary>
    /// h / P(θ2 &gt; θ1). The chance is a hypergeometric tail, and the three-term recurrence of that tail's factorial
    /// moments gives this continued fraction. Its terms are divided by N − 1 to stay in range.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    private static double Fraction(double a, double b, double c, double d)
    {
        double total = a + b + c + d - 1, scale = 1 / total;
        double first = (Determinant(a, b, c, d) + (b + c - 1)) * scale;

        // Lentz's method starts from the second term, since for whole shapes the first can be exactly 0.
        double rest = Denominator(1), above = rest, below = 0;
        for (int m = 2; m < Math.Min(MostTerms, total / 2); m++)
        {
            above = Denominator(m) + Numerator(m) / above;
            below = 1 / (Denominator(m) + Numerator(m) * below);
            rest *= above * below;
            if (Math.Abs(above * below - 1) < 1e-8)
                break;
        }

        return first + Numerator(1) / rest;

        [MethodImpl(Lanes.Inline)]
        double Numerator(int m) => m * ((b - m) * scale) * (c - m) * ((total - m) * scale);

        [MethodImpl(Lanes.Inline)]
        double Denominator(int m) => first + m * (total + b + c - 2 - 2 * m) * scale;
    }

    /// <summary>Edgeworth's series for θ2 − θ1 through the kurtosis, or null away from a tie.</summary>
    private static PairPosterior? NearlyGaussian(double a, double b, double c, double d, double gap)
    {
        var (one, two) = (Cumulants(a, b), Cumulants(c, d));
        double variance = one.Second + two.Second, deviation = Math.Sqrt(variance);
        double z = Math.Abs(gap) / deviation, zz = z * z;
        if (z > CentralGap)
            return null;
        double skew = (gap >= 0 ? two.Third - one.Third : one.Third - two.Third) / (6 * variance * deviation);
        double kurtosis = (one.Fourth + two.Fourth) / (24 * variance * variance);
        double density = Normal.Density(z), tail = Normal.Cdf(-z);
        double trailerChance = skew * (zz - 1) + kurtosis * z * (zz - 3) + skew * skew / 2 * z * (zz * (zz - 10) + 15);
        double regret = 1 + skew * z + kurtosis * (zz - 1) + skew * skew / 2 * (zz * (zz - 6) + 3);
        return PairPosterior.FromLeader(gap, deviation * (density * regret - z * tail), tail + density * trailerChance);
    }

    /// <summary>The fourth is to leading order in the count.</summary>
    private static (double Second, double Third, double Fourth) Cumulants(double a, double b)
    {
        double count = a + b, spread = a / count * (b / count), variance = spread / (count + 1);
        double third = 2 * variance * ((b - a) / count) / (count + 2);
        return (variance, third, 6 * variance * (1 - 5 * spread) / count / count);
    }
}
