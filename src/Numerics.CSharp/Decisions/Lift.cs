using MathNet.Numerics.RootFinding;
using R2Bandit.Mathematics;

namespace R2Bandit.Decisions;

/// <summary>The posterior of each arm's ratio to a control, less 1.</summary>
internal sealed class Lift(Belief control)
{
    /// <summary>A control that is 0 or less with more chance than this gives a ratio no meaning.</summary>
    private const double Negligible = 1e-4;

    // The trapezoid rule over normal scores from −Reach to Reach. Tuned: the tests hold it to closed forms.
    private const double Reach = 6.5;
    private const int Nodes = 209;

    private static readonly double[] Scores = MathNet.Numerics.Generate.LinearSpaced(Nodes, -Reach, Reach);
    private static readonly double[] Densities = Array.ConvertAll(Scores, Normal.Density);

    private double[] Controls => field ??= QuantilesOf(control);

    public bool IsDefined => Posterior.Quantile(control, Negligible) > 0;

    /// <summary>The lifts that the arm lies below with the given probabilities.</summary>
    public double[] Quantiles(Belief arm, params double[] probabilities)
    {
        var own = new Lazy<double[]>(() => QuantilesOf(arm));
        return Array.ConvertAll(probabilities, probability =>
        {
            // By Bonferroni's inequality, the quantile lies among the ratios of these quantiles.
            double tail = Math.Min(probability, 1 - probability) / 4;
            double[] ends =
            [
                .. from top in new[] { tail, 1 - tail }
                   from bottom in new[] { Math.Max(tail, Negligible), 1 - tail }
                   select Posterior.Quantile(arm, top) / Posterior.Quantile(control, bottom),
            ];
            var (low, high) = (ends.Min(), ends.Max());
            // On the scale of the inverse hyperbolic sine, the root has relative accuracy however wide the ends are.
            double unit = Math.Max(1e-12, Math.Min(Math.Abs(low), Math.Abs(high)));
            return Brent.TryFindRoot(
                x => Below(unit * Math.Sinh(x)) - probability, Math.Asinh(low / unit), Math.Asinh(high / unit),
                accuracy: 1e-9, maxIterations: 200, out double root)
                ? unit * Math.Sinh(root) - 1
                : double.NaN;
        });

        // P(θ ≤ ratio · θ₀), integrated over the narrower of the two sides, which keeps the integrand smooth.
        double Below(double ratio) =>
            ratio * ratio * control.Variance <= arm.Variance ? Average(Controls, x => TailsAt(arm, ratio * x).Below)
            : ratio > 0 ? Average(own.Value, x => TailsAt(control, x / ratio).Above)
            : Average(own.Value, x => TailsAt(control, x / ratio).Below);
    }

    private static Tails TailsAt(Belief belief, double x) => belief.Family.TailsAt(belief, x);

    private static double[] QuantilesOf(Belief belief) =>
        Array.ConvertAll(Scores, score => Posterior.Quantile(belief, Normal.Cdf(score)));

    private static double Average(double[] quantiles, Func<double, double> term) =>
        quantiles.Zip(Densities, (quantile, density) => density * term(quantile)).Sum() / Densities.Sum();
}
