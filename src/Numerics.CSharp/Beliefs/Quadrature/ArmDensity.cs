using System.Numerics;
using MathNet.Numerics;
using R2Bandit.Mathematics;

namespace R2Bandit.Beliefs;

/// <summary>
/// An unknown arm's density on the axis of integration: the mean itself for a Gaussian belief, and its log-odds for
/// a Beta belief. On that axis both are smooth and log-concave. Points are offsets from the mode.
/// </summary>
internal sealed class ArmDensity
{
    private readonly Belief belief;
    private readonly LogOddsDensity logOdds;
    private readonly double deviation;
    private readonly double peak;

    public ArmDensity(in Belief belief)
    {
        this.belief = belief;
        if (IsLogOdds)
        {
            logOdds = new LogOddsDensity(belief.Alpha, belief.Beta);
            (Mode, peak) = (logOdds.Mode, logOdds.Peak);
        }
        else
        {
            deviation = Math.Sqrt(belief.Variance);
            (Mode, peak) = (belief.Mean, Constants.InvSqrt2Pi / deviation);
        }
    }

    public bool IsLogOdds => belief.Kind.UsesLogOdds();

    public double Mode { get; }

    public Tails TailsAt(double offset) =>
        IsLogOdds ? BetaTails.AtOffset(belief.Alpha, belief.Beta, offset) : Tails.OfGaussian(offset, deviation);

    /// <summary>Writes the density at origin + each step. The length must be a multiple of the vector width.</summary>
    [MethodImpl(Lanes.Hot)]
    public void Densities(double origin, ReadOnlySpan<double> steps, Span<double> densities)
    {
        for (int node = 0; node < steps.Length; node += Vector<double>.Count)
        {
            var offset = new Vector<double>(origin) + new Vector<double>(steps[node..]);
            var drop = IsLogOdds ? logOdds.Drop(offset) : 0.5 * (offset / deviation) * (offset / deviation);
            (peak * Vector.Exp(-drop)).CopyTo(densities[node..]);
        }
    }

    /// <summary>The offset, on the side given by the sign, at which the density has fallen by about e^−depth.</summary>
    public double Reach(double depth, int side)
    {
        if (!IsLogOdds)
            return side * deviation * Math.Sqrt(2 * depth);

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

    public double LogDensity(double offset) =>
        Math.Log(peak) - (IsLogOdds ? logOdds.Drop(offset) : 0.5 * (offset / deviation) * (offset / deviation));

    /// <summary>How fast the log-density falls at the offset, and the root of its curvature there.</summary>
    public (double Slope, double Bend) Shape(double offset) => IsLogOdds
        ? (logOdds.Slope(offset), Math.Sqrt(logOdds.Curvature(offset)))
        : (offset / deviation / deviation, 1 / deviation);

    /// <summary>A step from the offset over which the log-density changes by about the given amount.</summary>
    public double Stride(double offset, double change)
    {
        var (slope, bend) = Shape(offset);
        return change / (Math.Abs(slope) + bend * Math.Sqrt(0.6 * change));
    }
}
