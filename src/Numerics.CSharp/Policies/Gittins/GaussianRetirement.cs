using System.Numerics.Tensors;
using MathNet.Numerics.RootFinding;
using R2Bandit.Mathematics;

namespace R2Bandit.Policies;

/// <summary>
/// One Gaussian arm with unit noise, and the option to retire on 0: V(m) = max(0, m + γ E V′(m + step · Z)).
/// It is solved backwards on an even grid of means. The trapezoid rule is exact to rounding for a smooth function
/// under a Gaussian, so the only error to correct is at the kink where retirement begins.
/// </summary>
internal sealed class GaussianRetirement
{
    // Tuned; the gittins study in bench/ measures the error. Learning ends where the discount has fallen to
    // e^−DiscountedAway. The grid and the kernel reach so many deviations of the mean's drift and of one step.
    private const double NodesPerStep = 3, DiscountedAway = 9, Deviations = 6, KernelDeviations = 7;

    private readonly double discount;
    private readonly double count;
    private readonly int depth;
    private readonly int half;
    private double spacing;

    // Node j stands for the mean (j − half) · spacing. Above the grid the arm is never given up.
    private double[] values;

    public GaussianRetirement(double discount, double count)
    {
        (this.discount, this.count) = (discount, count);
        depth = Math.Max(2, (int)Math.Ceiling(-DiscountedAway / Math.Log(discount)));
        spacing = Step(depth) / NodesPerStep;
        half = (int)(2 * NodesPerStep * Deviations * Math.Sqrt(depth));
        values = [.. Enumerable.Range(0, 2 * half + 1).Select(node => Forever(MeanAt(node)))];
    }

    /// <summary>How far below 0 the mean may be while a first pull still pays, in units of the first step.</summary>
    public double BonusInSteps()
    {
        for (int pulls = depth - 1; pulls >= 1; pulls--)
        {
            double[] continued = Continue(pulls);
            if (Step(pulls) > 2 * NodesPerStep * spacing)
                continued = Coarsen(continued);
            values = Retire(continued);
        }

        // A vague prior's first step dwarfs the grid. Taking out a smooth ramp, whose expectation is known, leaves
        // a remainder that vanishes at both ends.
        var (step, ramp) = (Step(0), Step(1));
        for (int node = 0; node < values.Length; node++)
            values[node] -= Normal.ExpectedExcess(MeanAt(node), ramp) / (1 - discount);
        return discount * Brent.FindRoot(Advantage, 0, 10 / (1 - discount), 1e-9, 200);

        // The bonus vanishes with the discount, so the search is in units of that.
        double Advantage(double bonus) => FirstPull(-bonus * discount * step, step, ramp) / step / discount;
    }

    /// <summary>The standard deviation of the change in the mean at the next pull.</summary>
    private double Step(int pulls) => 1 / Math.Sqrt((count + pulls) * (count + pulls + 1));

    private double MeanAt(int node) => (node - half) * spacing;

    private double Forever(double mean) => Math.Max(0, mean) / (1 - discount);

    private double FirstPull(double mean, double step, double ramp)
    {
        double expected = Normal.ExpectedExcess(mean, double.Hypot(step, ramp)) / (1 - discount);
        for (int node = 0; node < values.Length; node++)
            expected += values[node] * Normal.Density((MeanAt(node) - mean) / step) * spacing / step;
        return mean + discount * expected;
    }

    /// <summary>The value of one more pull at each node.</summary>
    private double[] Continue(int pulls)
    {
        double nodesPerStep = Step(pulls) / spacing;
        int radius = (int)Math.Ceiling(KernelDeviations * nodesPerStep);
        double[] kernel = [.. Enumerable.Range(-radius, 2 * radius + 1).Select(j => Normal.Density(j / nodesPerStep))];
        TensorPrimitives.Multiply(kernel, discount / TensorPrimitives.Sum<double>(kernel), kernel);

        // Only the stretch between sure retirement and sure continuation needs the convolution.
        double drift = Math.Min(1 / Math.Sqrt(count + pulls), Step(pulls) * Math.Sqrt(depth - pulls));
        int low = Math.Max(radius, Array.FindIndex(values, value => value != 0) - radius);
        int high = Math.Min(2 * half - radius, half + (int)(Deviations * drift / spacing));
        var continued = new double[values.Length];
        for (int node = 0; node < continued.Length; node++)
            continued[node] = node > high ? Forever(MeanAt(node)) : MeanAt(node);
        var band = continued.AsSpan(low..(high + 1));
        for (int j = 0; j < kernel.Length; j++)
            TensorPrimitives.MultiplyAdd(values.AsSpan(low + j - radius, band.Length), kernel[j], band, band);
        return continued;
    }

    private double[] Coarsen(double[] fine)
    {
        spacing *= 2;
        var coarse = new double[fine.Length];
        for (int node = 0; node < coarse.Length; node++)
        {
            int source = 2 * node - half;
            coarse[node] = source < 0 ? MeanAt(node) : source < fine.Length ? fine[source] : Forever(MeanAt(node));
        }

        return coarse;
    }

    /// <summary>
    /// Takes the maximum with 0. The two nodes around the kink also carry its Euler–Maclaurin terms of second and
    /// third order, as a mass and a first moment.
    /// </summary>
    private static double[] Retire(double[] continued)
    {
        int first = Array.FindLastIndex(continued, value => value <= 0) + 1;
        var (before, at, after) = (continued[first - 1], continued[first], continued[first + 1]);
        var (slopeAtNode, bend) = ((after - before) / 2, after - 2 * at + before);
        double slope = Math.Sqrt(slopeAtNode * slopeAtNode - 2 * bend * at);
        double past = 2 * at / (slopeAtNode + slope);
        double second = (past * (past - 1) + 1 / 6.0) / 2;
        double third = past * (past - 0.5) * (past - 1) / 6;
        var (mass, moment) = (second * slope + third * bend, 2 * third * slope);

        Array.Clear(continued, 0, first);
        continued[first - 1] = mass * past - moment;
        continued[first] += mass * (1 - past) + moment;
        return continued;
    }
}
