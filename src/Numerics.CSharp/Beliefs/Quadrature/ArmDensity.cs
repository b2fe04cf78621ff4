using R2Bandit.Mathematics;

namespace R2Bandit.Beliefs;

/// <summary>An unknown arm's density on its family's <see cref="Axis"/>. Points are offsets from the mode.</summary>
internal abstract class ArmDensity
{
    public double Mode { get; protected init; }

    public abstract Tails TailsAt(double offset);

    /// <summary>Writes the density at origin + each step. The length must be a multiple of the vector width.</summary>
    public abstract void Densities(double origin, ReadOnlySpan<double> steps, Span<double> densities);

    /// <summary>The offset, on the side given by the sign, at which the density has fallen by about e^−depth.</summary>
    public abstract double Reach(double depth, int side);

    public abstract double LogDensity(double offset);

    /// <summary>How fast the log-density falls at the offset, and the root of its curvature there.</summary>
    public abstract (double Slope, double Bend) Shape(double offset);

    /// <summary>
    /// The widest panel from a position on the axis that leaps no bend of a density that is flat there.
    /// </summary>
    public virtual double WidestPanel(double position) => double.MaxValue;

    /// <summary>A step from the offset over which the log-density changes by about the given amount.</summary>
    public double Stride(double offset, double change)
    {
        var (slope, bend) = Shape(offset);
        return change / (Math.Abs(slope) + bend * Math.Sqrt(0.6 * change));
    }
}
