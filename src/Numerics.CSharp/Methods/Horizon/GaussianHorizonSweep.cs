using System.Numerics.Tensors;
using R2Bandit.Mathematics;
using R2Bandit.Methods.Ladders;

namespace R2Bandit.Methods.Horizon;

/// <summary>One Gaussian arm on its rungs. If it is truncated, it counts as known on the top one.</summary>
internal sealed record GaussianClimb(Rungs Rungs, double PriorVariance, bool IsTruncated)
{
    /// <summary>The variance of the arm's true mean, which for a truncated arm is its mean on the top rung.</summary>
    public double Variance(int rung) => PriorVariance * (Rungs.Start / Rungs.Count(rung))
        * (IsTruncated ? (Rungs.Pulls[^1] - Rungs.Pulls[rung]) / Rungs.Count(Rungs.Top) : 1);

    /// <summary>The part of the variance that so many more pulls would remove.</summary>
    public double Learnable(int rung, double pulls) => Variance(rung) * (pulls / (Rungs.Count(rung) + pulls));
}

/// <summary>
/// The known-horizon equation for two Gaussian arms whose gap has unit variance at the prior. Each pair of rungs holds
/// the regret at evenly spaced gaps. The spacing only ever halves up the ladder, so an expectation over the next rung
/// is a sum over nodes, with nothing to interpolate.
/// </summary>
internal sealed class GaussianHorizonSweep(
    GaussianClimb first, GaussianClimb second, double gap, int horizon, double spacing)
{
    // Tuned: nodes are at most this far apart, in deviations of what can still be learned, times √spacing; and what
    // cannot be learned counts for this part, which bounds their number.
    private const double NodeSpacing = 0.4, Unlearnable = 1 / 16.0;

    // Derived: a Gaussian with this variance, in nodes, has its moments to 1e-4 when it is sampled.
    private const double LeastSampledVariance = 0.64;

    // In deviations. Beyond it the regret of the whole horizon is nothing beside the prior's, and is taken as 0.
    private readonly double reach = Math.Max(Math.Abs(gap) + 5, Math.Sqrt(2 * Math.Log(horizon) + 25));

    /// <summary>About as many as a pair of rungs has on average.</summary>
    public double Beliefs =>
        (first.Rungs.Top + 1.0) * (second.Rungs.Top + 1) * 3 * reach / (NodeSpacing * Math.Sqrt(spacing));

    public double Solve(RunControl run) => RungWalk.Down<Row>(first.Rungs, second.Rungs, run, Solve).Values[0];

    /// <summary>The weights of a step with the given variance, in nodes.</summary>
    private static double[] Kernel(double variance, int radius)
    {
        if (variance < LeastSampledVariance)
        {
            // Five weights with the Gaussian's second and fourth moments.
            double far = variance * (3 * variance - 1) / 24, near = variance / 2 - 4 * far;
            return [far, near, 1 - 2 * (near + far), near, far];
        }

        double[] weights = new double[2 * radius + 1];
        var (weight, factor) = (1 / Math.Sqrt(Math.Tau * variance), Math.Exp(-0.5 / variance));
        double bend = factor * factor;
        for (int node = 0; node <= radius; node++, weight *= factor, factor *= bend)
            weights[radius - node] = weights[radius + node] = weight;
        return weights;
    }

    private Row Solve(int rung1, int rung2, Row? next1, Row? next2)
    {
        double rounds = horizon - first.Rungs.Pulls[rung1] - second.Rungs.Pulls[rung2];
        double variance = first.Variance(rung1) + second.Variance(rung2);
        if (rounds <= 0 || variance == 0)
            return new Row(1, 0, []);

        var row = Lay(rung1, rung2, variance);
        double[] regrets = new double[row.Values.Length];
        for (int node = 0; node < regrets.Length; node++)
        {
            regrets[node] = Normal.ExpectedExcess(-Math.Abs(GapAt(row, node)), Math.Sqrt(variance));
            row.Values[node] = rounds * regrets[node];
        }

        Offer(first, rung1, next1, -1);
        Offer(second, rung2, next2, 1);
        return row;

        // An arm trails where the gap has its sign.
        void Offer(GaussianClimb arm, int rung, Row? next, int sign)
        {
            if (next is null || arm.Rungs.Step(rung) >= rounds)
                return;
            double pulls = arm.Rungs.Step(rung);
            double[] futures = Expect(row, next, arm.Variance(rung) - arm.Variance(rung + 1));
            for (int node = 0; node < futures.Length; node++)
            {
                double regret = regrets[node] + Math.Max(0, sign * GapAt(row, node));
                row.Values[node] = Math.Min(row.Values[node], pulls * regret + Math.Max(0, futures[node]));
            }
        }
    }

    private double Learnable(int rung1, int rung2) =>
        first.Learnable(rung1, horizon) + second.Learnable(rung2, horizon);

    private double GapAt(Row row, int node) => gap + (row.First + node) * row.Spacing;

    /// <summary>The nodes that are within reach of a tie and of the prior's gap.</summary>
    private Row Lay(int rung1, int rung2, double variance)
    {
        double scale = Math.Max(Learnable(rung1, rung2), Unlearnable * Math.Min(Learnable(0, 0), variance));
        double apart = Math.ScaleB(1, Math.ILogB(NodeSpacing * Math.Sqrt(spacing * scale)));
        if (rung1 + rung2 == 0)
            return new Row(apart, 0, [0]);
        double learned = first.Variance(0) - first.Variance(rung1) + (second.Variance(0) - second.Variance(rung2));
        double moved = reach * Math.Sqrt(learned) + 2 * (rung1 + rung2) * apart, open = reach * Math.Sqrt(variance);
        long low = (long)Math.Floor(Math.Max(-moved, -open - gap) / apart);
        long high = (long)Math.Ceiling(Math.Min(moved, open - gap) / apart);
        return new Row(apart, low, new double[Math.Max(0, high - low + 1)]);
    }

    /// <summary>The next row's expected value from each node, after a step of the gap with this variance.</summary>
    [MethodImpl(Lanes.Hot)]
    private double[] Expect(Row row, Row next, double variance)
    {
        double[] expected = new double[row.Values.Length];
        double deviation = Math.Sqrt(variance) / next.Spacing, radius = Math.Ceiling(reach * deviation);

        // The first pull of a vague arm is far wider than the row that it leads to.
        double[]? kernel = radius <= 2 + next.Values.Length ? Kernel(deviation * deviation, (int)radius) : null;
        for (int node = 0; node < expected.Length && next.Values.Length > 0; node++)
        {
            long center = (row.First + node) * (long)(row.Spacing / next.Spacing) - next.First;
            if (kernel is null)
            {
                for (int source = 0; source < next.Values.Length; source++)
                    expected[node] += next.Values[source] * Normal.Density((source - center) / deviation) / deviation;
                continue;
            }

            long start = center - kernel.Length / 2;
            long from = Math.Max(start, 0), length = Math.Min(start + kernel.Length, next.Values.Length) - from;
            expected[node] = length <= 0 ? 0 : TensorPrimitives.Dot<double>(
                kernel.AsSpan((int)(from - start), (int)length), next.Values.AsSpan((int)from, (int)length));
        }

        return expected;
    }

    /// <summary>The least regret at the gaps that lie First, First + 1, … spacings from the prior's.</summary>
    private sealed record Row(double Spacing, long First, double[] Values);
}
