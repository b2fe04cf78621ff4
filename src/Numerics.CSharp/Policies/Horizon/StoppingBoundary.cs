using MathNet.Numerics.RootFinding;
using R2Bandit.Mathematics;

namespace R2Bandit.Policies;

/// <summary>
/// How many deviations a Gaussian arm may trail a known one and still be worth pulling, if it is watched without
/// pause. That depends only on x, the rounds left over the arm's count. It is solved once, in some milliseconds.
/// </summary>
/// <remarks>
/// In units of the variance that the arm would have at the horizon, its variance is 1 + x, and its mean m is a Brownian
/// motion as x falls. On the boundary −c(x) the pulls that follow gain nothing: ∫₀ˣ E[m; m > −c(y)] dy / (1 + y)² = 0.
/// That gives each knot from those below it.
/// </remarks>
internal static class StoppingBoundary
{
    // Knots in log x, up to the longest horizon over the least count. Between them b is right to 0.1%.
    private const double FirstKnot = -10, KnotSpacing = 0.25;
    private const int Knots = 132;

    // The limit of the equation for small x, where it has no scale: b = 0.6388·√x.
    private const double ShortHorizonSlope = 0.6388;

    // The integral is a trapezoid sum in log(y / (x − y)), in which both of its ends fade exponentially.
    private const double NodeSpacing = 0.5, Reach = 12;

    private static readonly double[] LogBoundary = Solve();

    public static double At(double roundsOverCount) => Interpolate(LogBoundary, roundsOverCount);

    private static double Interpolate(ReadOnlySpan<double> knots, double x)
    {
        double position = (Math.Log(x) - FirstKnot) / KnotSpacing;
        if (position <= 0)
            return ShortHorizonSlope * Math.Sqrt(x);
        int below = Math.Min((int)position, knots.Length - 2);
        return Math.Exp(double.Lerp(knots[below], knots[below + 1], position - below));
    }

    private static double[] Solve()
    {
        double[] knots = new double[Knots];
        knots[0] = Math.Log(ShortHorizonSlope) + FirstKnot / 2;
        for (int knot = 1; knot < Knots; knot++)
        {
            // b rises, but no faster than √x.
            knots[knot] = Brent.FindRoot(Gain, knots[knot - 1], knots[knot - 1] + 0.6 * KnotSpacing, 1e-7);

            double Gain(double trial)
            {
                knots[knot] = trial;
                return GainFromBoundary(knots.AsSpan(..(knot + 1)), Math.Exp(FirstKnot + knot * KnotSpacing));
            }
        }

        return knots;
    }

    private static double GainFromBoundary(ReadOnlySpan<double> knots, double x)
    {
        double behind = Math.Exp(knots[^1]) * Math.Sqrt(1 + x), gain = 0;
        for (double node = -Reach - Math.Log(1 + x); node < Reach; node += NodeSpacing)
        {
            double y = x * Elementary.Logistic(node), drift = Math.Sqrt(x * Elementary.Logistic(-node));
            double margin = (Interpolate(knots, y) * Math.Sqrt(1 + y) - behind) / drift;
            double mean = drift * Normal.Density(margin) - behind * Normal.Cdf(margin);
            gain += mean * y * drift * drift / ((1 + y) * (1 + y));
        }

        // Of order 1, since the search also stops at a small value.
        return gain / behind * Math.Pow(1 + 1 / x, 2);
    }
}
