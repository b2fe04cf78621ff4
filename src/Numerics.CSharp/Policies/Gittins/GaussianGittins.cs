using System.Collections.Concurrent;

namespace R2Bandit.Policies;

/// <summary>
/// The Gittins bonus of a Gaussian belief: its index minus its mean. In units of the mean's next step it is a smooth
/// function of log n alone, where n = τ²/σ². So it is solved at a few knots, when first needed, and interpolated.
/// </summary>
internal sealed class GaussianGittins(double discount)
{
    // Tuned; the gittins study in bench/ measures the error.
    private const double KnotSpacing = 0.5;
    private const int Stencil = 6;

    // Beyond e^±30 the bonus has reached its limits.
    private const double LogCountLimit = 30;

    private readonly ConcurrentDictionary<int, Lazy<double>> knots = new();

    public double Bonus(double variance, double noiseVariance)
    {
        GittinsPolicy.RequireDiscount(discount, Limits.GaussianDiscount, "Gaussian");
        double position = Math.Clamp(Math.Log(noiseVariance / variance), -LogCountLimit, LogCountLimit) / KnotSpacing;
        int first = (int)Math.Floor(position) - (Stencil / 2 - 1);
        double inSteps = 0;
        for (int knot = first; knot < first + Stencil; knot++)
        {
            var (above, below) = (1.0, 1.0);
            for (int other = first; other < first + Stencil; other++)
                (above, below) = other == knot ? (above, below) : (above * (position - other), below * (knot - other));
            inSteps += above == 0 ? 0 : above / below * AtKnot(knot);
        }

        return inSteps * variance / Math.Sqrt(variance + noiseVariance);
    }

    private double AtKnot(int knot) => knots.GetOrAdd(knot, Solve, discount).Value;

    private static Lazy<double> Solve(int knot, double discount) =>
        new(() => new GaussianRetirement(discount, Math.Exp(knot * KnotSpacing)).BonusInSteps());
}
