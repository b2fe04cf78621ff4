using System.Numerics;
using R2Bandit.Mathematics;

namespace R2Bandit.Beliefs;

/// <summary>
/// The scale on which a family's densities are smooth and log-concave: the natural parameter of its rewards. This
/// class is the mean itself.
/// </summary>
internal class Axis
{
    public static readonly Axis Linear = new(), LogOdds = new LogOddsAxis();

    /// <summary>Positions beyond this, either way, would underflow or overflow as means.</summary>
    public virtual double Farthest => double.PositiveInfinity;

    /// <summary>Where a mean lies: at an infinity if no belief of the family can have it.</summary>
    public virtual double PositionOf(double mean) => mean;

    public virtual double MeanAt(double position) => position;

    /// <summary>The derivative of the mean.</summary>
    public virtual double SlopeAt(double position) => 1;

    /// <summary>
    /// Writes how far the log-density falls, at some distances from its peak, for a belief that peaks at the position
    /// and has a Stein factor of 1. The length must be a multiple of the vector width.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    public virtual void WriteUnitDrops(double position, double[] distances, double[] drops)
    {
        for (int node = 0; node < distances.Length; node += Vector<double>.Count)
            (0.5 * new Vector<double>(distances, node) * new Vector<double>(distances, node)).CopyTo(drops, node);
    }

    private sealed class LogOddsAxis : Axis
    {
        public override double Farthest => 200;

        public override double PositionOf(double mean) => Elementary.Logit(mean);

        public override double MeanAt(double position) => Elementary.Logistic(position);

        public override double SlopeAt(double position) => Elementary.LogisticSlope(position);

        [MethodImpl(Lanes.Hot)]
        public override void WriteUnitDrops(double position, double[] distances, double[] drops)
        {
            var unit = new LogOddsDensity(Elementary.Logistic(position), Elementary.Logistic(-position));
            for (int node = 0; node < distances.Length; node += Vector<double>.Count)
                unit.Drop(new Vector<double>(distances, node)).CopyTo(drops, node);
        }
    }
}
