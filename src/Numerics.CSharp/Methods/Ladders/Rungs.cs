using R2Bandit.Mathematics;

namespace R2Bandit.Methods.Ladders;

/// <summary>
/// The counts at which a ladder holds one arm, and how the benefit of a single pull is read off them:
/// B = Rate · (V − F − Carry · (F − F′)), where F and F′ are the expected values one and two rungs up.
/// </summary>
/// <remarks>
/// The weights fit a parabola in n^(−1/2) through the three rungs, so they are of second order in the spacing,
/// and exact where a rung is a single pull.
/// </remarks>
internal sealed class Rungs
{
    private readonly double[] heights;

    public Rungs(double start, double[] pulls)
    {
        (Start, Pulls) = (start, pulls);
        heights = Array.ConvertAll(pulls, made => Height(start + made));
        (Rate, Carry) = (new double[pulls.Length], new double[pulls.Length]);
        for (int rung = 0; rung < Top; rung++)
            (Rate[rung], Carry[rung]) = Weights(rung);
    }

    public double Start { get; }

    /// <summary>The pulls made by each rung; the first is 0.</summary>
    public double[] Pulls { get; }

    /// <summary>0 on the top rung.</summary>
    public double[] Rate { get; }

    public double[] Carry { get; }

    public int Top => Pulls.Length - 1;

    /// <summary>Climbs from a count to the first rung at or above the top.</summary>
    /// <param name="start">The count of the prior.</param>
    /// <param name="top">The count to reach.</param>
    /// <param name="shape">How far apart the rungs are.</param>
    public static Rungs Climb(double start, double top, RungShape shape)
    {
        var pulls = new List<double> { 0 };
        double cap = shape.Spacing * shape.FirstStep;
        for (double count = start; count < top; count = start + pulls[^1], cap *= shape.Growth)
        {
            double step = count < shape.SingleBelow ? 1 : count * (Math.Exp(Math.Min(cap, shape.LogStep(count))) - 1);
            pulls.Add(pulls[^1] + Math.Max(1, shape.Whole ? Math.Round(step) : step));
        }

        return new Rungs(start, [.. pulls]);
    }

    public double Count(int rung) => Start + Pulls[rung];

    public double Step(int rung) => Pulls[rung + 1] - Pulls[rung];

    /// <summary>Where a count lies among the rungs, in n^(−1/2).</summary>
    public GridPosition Locate(double count) => GridPosition.Among(heights, Height(count));

    private static double Height(double count) => -1 / Math.Sqrt(count);

    /// <summary>The fall of n^(−1/2) over some pulls, without cancellation.</summary>
    private static double Drop(double count, double pulls)
    {
        double before = Math.Sqrt(count), after = Math.Sqrt(count + pulls);
        return pulls / (before * after) / (before + after);
    }

    private (double Rate, double Carry) Weights(int rung)
    {
        double single = Drop(Count(rung), 1), first = Drop(Count(rung), Step(rung));
        if (rung == Top - 1)
            return (single / first, 0);
        double second = Drop(Count(rung + 1), Step(rung + 1));
        double bend = (first - single) / (first + second);
        return (single / first * (1 + bend), bend / (1 + bend) * first / second);
    }
}
