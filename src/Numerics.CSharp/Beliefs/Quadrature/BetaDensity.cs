using System.Numerics;
using R2Bandit.Mathematics;

namespace R2Bandit.Beliefs;

/// <summary>The density of the log-odds of a Beta(α, β) belief.</summary>
internal class BetaDensity : ArmDensity
{
    private readonly double alpha, beta;
    private readonly LogOddsDensity logOdds;

    public BetaDensity(double alpha, double beta)
    {
        (this.alpha, this.beta, logOdds) = (alpha, beta, new LogOddsDensity(alpha, beta));
        Mode = logOdds.Mode;
    }

    public override Tails TailsAt(double offset) => BetaTails.AtOffset(alpha, beta, offset);

    [MethodImpl(Lanes.Hot)]
    public override void Densities(double origin, ReadOnlySpan<double> steps, Span<double> densities)
    {
        for (int node = 0; node < steps.Length; node += Vector<double>.Count)
        {
            var offset = new Vector<double>(origin) + new Vector<double>(steps[node..]);
            (logOdds.Peak * Vector.Exp(-logOdds.Drop(offset))).CopyTo(densities[node..]);
        }
    }

    public override double Reach(double depth, int side)
    {
        double inside = 0, outside = double.PositiveInfinity;
        double distance = logOdds.Width * Math.Sqrt(2 * depth + 2);
        while (distance > inside && distance < outside)
        {
            double drop = logOdds.Drop(side * distance);
            if (drop >= depth && drop <= depth + 4)
                break;
            (inside, outside) = drop < depth ? (distance, outside) : (inside, distance);
            distance = double.IsFinite(outside) ? (inside + outside) / 2 : 2 * distance;
        }

        return side * distance;
    }

    public override double LogDensity(double offset) => Math.Log(logOdds.Peak) - logOdds.Drop(offset);

    public override (double Slope, double Bend) Shape(double offset) =>
        (logOdds.Slope(offset), Math.Sqrt(logOdds.Curvature(offset)));

    /// <summary>Every Beta density bends near even odds.</summary>
    public override double WidestPanel(double position) => Math.Max(4, position < 0 ? -0.6 * position : position);
}
