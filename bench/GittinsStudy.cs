using MathNet.Numerics.Integration;
using MathNet.Numerics.RootFinding;
using R2Bandit.Mathematics;
using R2Bandit.Policies;
using static System.FormattableString;

namespace R2Bandit.Benchmarks;

/// <summary>The error of the Gittins indices, against slow methods that look further ahead and prune nothing.</summary>
internal sealed class GittinsStudy : IBenchmark
{
    private static readonly double[] Variances = [1, 1e4, 7, 0.3, 0.013, 1e-4];
    private static readonly (double Alpha, double Beta)[] Shapes =
        [(1, 1), (1e-3, 1e-3), (1e-3, 5), (0.5, 30), (30, 0.5), (3, 9000), (700, 500)];

    public string Name => "gittins";

    public bool IsStudy => true;

    public void Run(Bench bench)
    {
        foreach (double discount in (double[])[0.01, 0.5, 0.9, 0.99, 0.999])
        {
            // The slow methods take a quarter of a minute for each belief at the highest discount.
            int cases = discount > 0.99 ? 1 : int.MaxValue;
            var gittins = new GittinsPolicy(discount);
            double beta = Shapes.Take(cases).Select(shape => Belief.FromBeta(shape.Alpha, shape.Beta))
                .Max(arm => Math.Abs(gittins.Index(arm) - BetaIndex(arm.Alpha, arm.Beta, discount)));
            double gaussian = Variances.Take(cases).Select(variance => Belief.FromGaussian(0, variance))
                .Max(arm => Math.Abs(gittins.Index(arm) - GaussianIndex(arm.Count, discount)) * Math.Sqrt(arm.Count));
            Bench.Report(Invariant($"error at {discount}"), Invariant($"Beta {beta:0e0}, Gaussian {gaussian:0e0} σ"));
        }
    }

    private static int Depth(double discount) => 3 + (int)(-13 / Math.Log(discount));

    /// <summary>The retirement reward at which a first pull gains nothing, over all later beliefs.</summary>
    private static double BetaIndex(double alpha, double beta, double discount)
    {
        return Brent.FindRoot(Advantage, 0, 1, 1e-10, 200);

        double Advantage(double rate)
        {
            int depth = Depth(discount);
            var gains = new double[depth + 1];
            for (int level = depth; level >= 0; level--)
            {
                for (int wins = 0; wins <= level; wins++)
                {
                    double mean = (alpha + wins) / (alpha + beta + level);
                    double gain = level == depth
                        ? (mean - rate) / (1 - discount)
                        : mean - rate + discount * (mean * gains[wins + 1] + (1 - mean) * gains[wins]);
                    gains[wins] = level == 0 ? gain : Math.Max(0, gain);
                }
            }

            return gains[0];
        }
    }

    /// <summary>Nyström's method. Each level's Gauss–Legendre panels start at its kink.</summary>
    private static double GaussianIndex(double count, double discount)
    {
        var rule = new GaussLegendreRule(0, 1, 8);
        (double Mean, double Mass)[] nodes = [];
        double top = 0;
        for (int depth = Depth(discount), level = depth - 1; ; level--)
        {
            double deviation = 1 / Math.Sqrt(count + level), step = deviation / Math.Sqrt(count + level + 1);
            double lowest = -4 * deviation / step;
            double boundary = step * Brent.FindRoot(z => Continued(z * step) / step, lowest, 0, 1e-10, 200);
            if (level == 0)
                return -boundary;
            double end = 6 * Math.Min(deviation, step * Math.Sqrt(depth - level));
            int panels = 1 + (int)((end - boundary) / (3 * step));
            double width = (end - boundary) / panels;
            nodes = [.. Enumerable.Range(0, panels * rule.Order).Select(Node)];
            top = end;

            (double, double) Node(int index)
            {
                double mean = boundary + width * (index / rule.Order + rule.GetAbscissa(index % rule.Order));
                return (mean, width * rule.GetWeight(index % rule.Order) * Continued(mean));
            }

            double Continued(double mean)
            {
                double z = (mean - top) / step;
                double later = (mean * Normal.Cdf(z) + step * Normal.Density(z)) / (1 - discount);
                int near = ~Array.BinarySearch(nodes, (mean - 8 * step, double.NegativeInfinity));
                for (; near < nodes.Length && nodes[near].Mean < mean + 8 * step; near++)
                    later += nodes[near].Mass * Normal.Density((nodes[near].Mean - mean) / step) / step;
                return mean + discount * later;
            }
        }
    }
}
