using System.Numerics;
using MathNet.Numerics;
using R2Bandit.Mathematics;

namespace R2Bandit.Beliefs;

/// <summary>The density of a Gaussian belief.</summary>
internal sealed class GaussianDensity : ArmDensity
{
    private readonly double deviation;
    private readonly double peak;

    public GaussianDensity(double mean, double deviation) =>
        (Mode, this.deviation, peak) = (mean, deviation, Constants.InvSqrt2Pi / deviation);

    public override Tails TailsAt(double offset) => Tails.OfGaussian(offset, deviation);

    [MethodImpl(Lanes.Hot)]
    public override void Densities(double origin, ReadOnlySpan<double> steps, Span<double> densities)
    {
        for (int node = 0; node < steps.Length; node += Vector<double>.Count)
        {
            var z = (new Vector<double>(origin) + new Vector<double>(steps[node..])) / deviation;
            (peak * Vector.Exp(-(0.5 * z * z))).CopyTo(densities[node..]);
        }
    }

    public override double Reach(double depth, int side) => side * deviation * Math.Sqrt(2 * depth);

    public override double LogDensity(double offset) =>
        Math.Log(peak) - 0.5 * (offset / deviation) * (offset / deviation);

    public override (double Slope, double Bend) Shape(double offset) => (offset / deviation / deviation, 1 / deviation);
}
