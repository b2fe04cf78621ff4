using MathNet.Numerics.Integration;

namespace R2Bandit.Mathematics;

/// <summary>
/// Tails of θ ~ Beta(a, b), each with relative accuracy, for shapes from 1e-3 to 1e12. Math.NET's incomplete beta
/// function is not used because it loses digits as the shapes grow: seven are left at 1e8.
/// </summary>
internal static class BetaTails
{
    // With both shapes this large the continued fraction needs O(√n) terms within a few widths of the mode.
    private const double LargeShape = 400;
    private const double CentralWidths = 3;
    private const int MostTerms = 2000;

    /// <summary>P(θ ≤ x).</summary>
    public static double Lower(double a, double b, double x) => At(a, b, x).Below;

    /// <summary>P(θ > x).</summary>
    public static double Upper(double a, double b, double x) => At(a, b, x).Above;

    /// <summary>E (θ − x)₊.</summary>
    public static double ExpectedExcess(double a, double b, double x) => At(a, b, x).Excess;

    /// <summary>Both tails at any real x.</summary>
    public static Tails At(double a, double b, double x)
    {
        if (x <= 0)
            return new Tails(0, 1, 0, a / (a + b) - x, 0);
        if (x >= 1)
            return new Tails(1, 0, b / (a + b) + (x - 1), 0, 0);
        double oddsRatio = x / (1 - x) * (b / a);
        double offset = double.IsNormal(oddsRatio)
            ? Math.Log(oddsRatio)
            : Elementary.Logit(x) - new LogOddsDensity(a, b).Mode;
        return AtOffset(a, b, offset);
    }

    /// <summary>Both tails where the log-odds are log(a / b) + offset, even if x itself would underflow.</summary>
    public static Tails AtOffset(double a, double b, double offset)
    {
        var density = new LogOddsDensity(a, b);
        // The fraction converges for x < (a + 1) / (a + b + 2); beyond that it serves the mirrored problem.
        return density.Slope(offset) < -Math.Tanh((density.Mode + offset) / 2)
            ? FromBelow(a, b, density, offset)
            : FromBelow(b, a, new LogOddsDensity(b, a), -offset).Mirrored();
    }

    /// <summary>The x with P(θ ≤ x) = probability, by bisection of the log-odds.</summary>
    public static double Quantile(double a, double b, double probability)
    {
        double mode = new LogOddsDensity(a, b).Mode;
        var (low, high) = (-750.0, 750.0);

        // Only the halvings that come near Newton's answer need the tails.
        double near = mode + NewtonOffset(a, b, probability), slack = 1e-14 * (1 + Math.Abs(near));
        bool isBracketed = double.IsFinite(near) && IsTooLow(near - slack) && !IsTooLow(near + slack);
        for (int halving = 0; halving < 64; halving++)
        {
            double middle = (low + high) / 2;
            bool tooLow = isBracketed && Math.Abs(middle - near) > slack ? middle < near : IsTooLow(middle);
            (low, high) = tooLow ? (middle, high) : (low, middle);
        }

        return Elementary.Logistic(high);

        bool IsTooLow(double logOdds) => AtOffset(a, b, logOdds - mode) is var tails
            && (probability < 0.5 ? tails.Below < probability : tails.Above > 1 - probability);
    }

    /// <summary>Newton's method on the logarithm of the smaller tail, which is concave. NaN if it fails.</summary>
    private static double NewtonOffset(double a, double b, double probability)
    {
        double width = new LogOddsDensity(a, b).Width, offset = width * Normal.Quantile(probability);
        for (int step = 0; step < 12 && double.IsFinite(offset); step++)
        {
            var tails = AtOffset(a, b, offset);
            double change = (probability < 0.5
                ? Math.Log(probability / tails.Below) * tails.Below
                : Math.Log(tails.Above / (1 - probability)) * tails.Above) / (tails.Covariance * (a + b));
            offset += change;
            if (Math.Abs(change) < 1e-8 * Math.Min(1, width))
                return offset;
        }

        return double.NaN;
    }

    private static Tails FromBelow(double a, double b, LogOddsDensity density, double offset)
    {
        double count = a + b;
        double covariance = density.At(offset) / count;
        double surplus = -density.Slope(offset);
        double edge = -CentralWidths * density.Width;
        double below, shortfall;
        if (Math.Min(a, b) > LargeShape && offset > edge)
        {
            below = FromBelow(a, b, density, edge).Below + Integral(density, edge, offset);
            shortfall = covariance - surplus / count * below;
        }
        else
        {
            double x = Elementary.Logistic(density.Mode + offset);
            double rest = FractionRest(a, b, x, surplus);
            below = Math.Min(1, density.At(offset) / (a * (surplus + 1) / (a + 1) + rest));
            // This equals the formula above with the cancelling terms removed.
            shortfall = below * (x / (a + 1) + rest / count);
        }

        return new Tails(below, 1 - below, shortfall, Math.Max(0, shortfall + surplus / count), covariance);
    }

    private static double Integral(LogOddsDensity density, double from, double to) =>
        GaussLegendreRule.Integrate(density.At, from, to, 16);

    /// <summary>
    /// All but the first term of DiDonato and Morris's continued fraction for density / P(θ ≤ x), by Lentz's method.
    /// It is written in the surplus a − (a + b) x, which the caller knows to full precision.
    /// </summary>
    private static double FractionRest(double a, double b, double x, double surplus)
    {
        var (first, value) = Term(1);
        var (ratioAbove, ratioBelow) = (value, 0.0);
        for (int m = 2; m < MostTerms; m++)
        {
            var (numerator, denominator) = Term(m);
            ratioAbove = denominator + numerator / ratioAbove;
            ratioBelow = 1 / (denominator + numerator * ratioBelow);
            value *= ratioAbove * ratioBelow;
            if (Math.Abs(ratioAbove * ratioBelow - 1) < 4e-16)
                break;
        }

        return first / value;

        (double Numerator, double Denominator) Term(int m)
        {
            double odd = a + (2 * m - 1);
            double shared = m * (b - m) * x / odd;
            return (
                shared * ((a + (m - 1)) / odd) * (a + b + (m - 1)) * x,
                m + shared + (a + m) / (odd + 2) * (surplus + 1 + m * (2 - x)));
        }
    }
}
