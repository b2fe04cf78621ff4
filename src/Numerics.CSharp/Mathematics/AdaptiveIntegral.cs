namespace R2Bandit.Mathematics;

/// <summary>
/// Integrates several positive functions with kinks at once, by halving panels until the halves agree with the whole.
/// Math.NET's rules take one function, and the stages share nearly all of their cost. The rule has nodes on the ends
/// of a panel, where a Gauss rule would miss a kink.
/// </summary>
internal sealed class AdaptiveIntegral(Func<double, double[]> function, double tolerance)
{
    private const int MostHalvings = 24;

    // Kronrod's extension of the four-point Lobatto rule on [−1, 1], exact to degree 9.
    private const double EndWeight = 11 / 210.0, MiddleWeight = 16 / 35.0;
    private static readonly (double Node, double Weight)[] Inner =
        [(Math.Sqrt(2 / 3.0), 72 / 245.0), (Math.Sqrt(0.2), 125 / 294.0)];

    /// <summary>The integrals and their errors. With a control, the panels run on its threads.</summary>
    public (double[] Values, double[] Errors) Over(double from, double to, int count, RunControl? run = null)
    {
        double width = (to - from) / count;
        double[][] edges = Map(count + 1, edge => function(from + edge * width));
        var panels = Map(count, at => Measure(from + at * width, width, edges[at], edges[at + 1]));
        double[] allowed = new double[edges[0].Length];
        foreach (var panel in panels)
            Series.AddScaled(allowed, tolerance, panel.Integral);

        double[] values = new double[allowed.Length], errors = new double[allowed.Length];
        foreach (var part in Map(count, at => Refine(panels[at], allowed, 0)))
        {
            Series.AddScaled(values, 1, part.Values);
            Series.AddScaled(errors, 1, part.Errors);
        }

        return (values, errors);

        T[] Map<T>(int length, Func<int, T> compute)
        {
            var results = new T[length];
            run?.For(length, index => results[index] = compute(index));
            for (int index = 0; run is null && index < length; index++)
                results[index] = compute(index);
            return results;
        }
    }

    private Panel Measure(double from, double width, double[] left, double[] right)
    {
        double half = width / 2;
        double[] middle = function(from + half), sum = new double[middle.Length];
        Series.AddScaled(sum, half * MiddleWeight, middle);
        Series.AddScaled(sum, half * EndWeight, left);
        Series.AddScaled(sum, half * EndWeight, right);
        foreach (var (node, weight) in Inner)
        {
            Series.AddScaled(sum, half * weight, function(from + half * (1 - node)));
            Series.AddScaled(sum, half * weight, function(from + half * (1 + node)));
        }

        return new Panel(from, width, left, middle, right, sum);
    }

    private (double[] Values, double[] Errors) Refine(Panel whole, double[] allowed, int halvings)
    {
        double half = whole.Width / 2;
        var low = Measure(whole.From, half, whole.Left, whole.Middle);
        var high = Measure(whole.From + half, half, whole.Middle, whole.Right);
        double[] values = new double[allowed.Length], errors = new double[allowed.Length];
        bool settled = true;
        for (int stage = 0; stage < values.Length; stage++)
        {
            values[stage] = low.Integral[stage] + high.Integral[stage];
            errors[stage] = Math.Abs(values[stage] - whole.Integral[stage]);

            // Subnormal numbers have too few digits to agree.
            settled &= !(errors[stage] > Math.Max(allowed[stage], tolerance * values[stage]) + 1e-305);
        }

        if (settled || halvings == MostHalvings)
            return (values, errors);
        var (first, second) = (Refine(low, allowed, halvings + 1), Refine(high, allowed, halvings + 1));
        Series.AddScaled(first.Values, 1, second.Values);
        Series.AddScaled(first.Errors, 1, second.Errors);
        return first;
    }

    private sealed record Panel(
        double From, double Width, double[] Left, double[] Middle, double[] Right, double[] Integral);
}
