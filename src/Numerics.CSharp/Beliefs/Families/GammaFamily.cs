using System.Numerics;
using R2Bandit.Mathematics;
using static R2Bandit.Beliefs.BeliefSyntax;

namespace R2Bandit.Beliefs;

/// <summary>A Gamma belief, by its shape and rate, about the mean of Poisson rewards.</summary>
/// <remarks>
/// Gamma(a, 1) is the limit of N · Beta(a, N). So its tails and density come from the Beta's, at an N beyond rounding.
/// </remarks>
internal sealed class GammaFamily : Family
{
    public override FamilySyntax Syntax { get; } = new(
        "Gamma",
        ["gamma:2,1"],
        (words, _) => words is ["gamma", var shape, var rate] ? Belief.FromGamma(Number(shape), Number(rate)) : null,
        arm => $"gamma:{Shape(arm)},{arm.Count}",
        ["shape", "rate"],
        fields => Belief.FromGamma(fields[0], fields[1]));

    public override RewardLaw Rewards => RewardLaw.Poisson;

    public override Axis Axis { get; } = new LogAxis();

    public override (double Mean, double Count) MeanAndCount(double first, double second, double noise) =>
        (first / second, second);

    public override double Variance(in Belief arm) => arm.Mean / arm.Count;

    public override Belief Observe(in Belief arm, long pulls, double total)
    {
        var (shape, rate) = (Shape(arm) + total, arm.Count + pulls);
        return arm.After(pulls, total, (shape, rate), MeanAndCount(shape, rate, 0));
    }

    public override Belief Sharpen(in Belief arm, double pulls) =>
        new(arm.Kind, Shape(arm) + pulls * arm.Mean, arm.Count + pulls);

    public override Belief Reflect(in Belief arm) => throw new BanditInputException(
        "The lowest Poisson mean cannot be sought, since no Gamma belief is the mirror image of another. "
        + "Use Gaussian arms, which suit counts in the dozens or more.");

    /// <summary>The negative binomial law, outwards from its mode.</summary>
    public override IEnumerable<(double Reward, double Chance)> Predict(Belief arm)
    {
        var (shape, rate) = (Shape(arm), arm.Count);
        return Counts.Around(
            Math.Floor(Math.Max(0, shape - 1) / rate), count => (shape + count) / ((count + 1) * (rate + 1)));
    }

    /// <summary>Sums only the counts that cross the level, outwards from the first.</summary>
    public override double Overshoot(in Belief arm, double level)
    {
        var (shape, rate, falls) = (Shape(arm), arm.Count, arm.Mean > level);
        double crossing = level * (rate + 1) - shape, count = Math.Floor(crossing) + (falls ? 0 : 1), sum = 0;
        double chance = count < 0 ? 0
            : count == 0 ? Math.Exp(-shape * MathNet.Numerics.SpecialFunctions.Log1p(1 / rate))
            : Math.Exp(Overlap.LogDensity(shape, count, rate)) / count;
        for (int terms = 0; count >= 0 && chance > 1e-17 * Math.Max(sum, 1e-9 * shape); terms++)
        {
            if (terms >= Limits.Counts)
                return base.Overshoot(arm, level);
            sum += chance * Math.Abs(count - crossing);
            chance *= falls ? count * (rate + 1) / (shape + --count) : (shape + count) / (++count * (rate + 1));
        }

        return sum / (rate + 1);
    }

    public override Tails TailsAt(in Belief arm, double x) => x > 0
        ? Density(arm).TailsAt(Math.Log(x / arm.Mean))
        : new Tails(0, 1, 0, arm.Mean - x, 0);

    public override double Quantile(in Belief arm, double probability) =>
        BetaTails.Quantile(Shape(arm), Vast(Shape(arm)), probability) * Vast(Shape(arm)) / arm.Count;

    public override ArmDensity Density(in Belief arm) => new GammaDensity(Shape(arm), arm.Count);

    public override Skew SkewOf(in Belief arm) => new(Shape(arm), 1, 2 / Math.Sqrt(Shape(arm)), 6 / Shape(arm));

    /// <summary>The variance-stabilising transformation 2√θ, under which a reward has about unit variance.</summary>
    public override (Belief Arm, double Slope)? GaussianStandIn(in Belief arm) =>
        (new Belief(BeliefKind.Gaussian, 2 * Math.Sqrt(arm.Mean), 1 / arm.Count, 1), Math.Sqrt(arm.Mean));

    /// <summary>With rates b, b₁θ₁ / (b₁θ₁ + b₂θ₂) is Beta(a₁, a₂), and independent of the denominator.</summary>
    public override PairComparison? Compare(in Belief one, in Belief other)
    {
        var tails = BetaTails.AtOffset(Shape(one), Shape(other), Math.Log(other.Mean / one.Mean));
        double shapes = Shape(one) + Shape(other), overlap = shapes * tails.Covariance;
        var (above, below) = Ties.AreTwins(one, other) ? (0.5, 0.5) : (tails.Above, tails.Below);
        return new(
            above, below, overlap / one.Count, overlap / other.Count,
            shapes * (1 / one.Count + 1 / other.Count) * Math.Min(tails.Shortfall, tails.Excess));
    }

    public override bool IsInRange(in Belief arm) => BetaBinomial.InRange(Shape(arm), Shape(arm));

    public override (Belief Arm, double LogScale) Tilt(in Belief arm, double slope) => (
        new(arm.Kind, Shape(arm) + slope, arm.Count),
        Elementary.LogGammaRatio(Shape(arm), slope) - slope * Math.Log(arm.Count));

    /// <summary>It stops short of the shape that it takes from, since that density would then be vast.</summary>
    public override double TiltToTie(in Belief trailer, in Belief leader) =>
        double.MinNumber(base.TiltToTie(trailer, leader), Math.Max(leader.Alpha / 2, leader.Alpha - 0.5));

    public override double DrawPosition(in Belief arm, ref RandomStream random) =>
        Shape(arm) is >= 1 and <= 1e6
            ? Math.Log(random.NextGamma(Shape(arm)) / arm.Count)
            : random.NextLogGamma(Shape(arm)) - Math.Log(arm.Count);

    public override double Draw(in Belief arm, ref RandomStream random) =>
        Math.Exp(random.NextLogGamma(Shape(arm))) / arm.Count;

    private static double Shape(in Belief arm) => arm.Parameters.First;

    /// <summary>Derived: the log-density is then off by 1e-16 at most, as far out as a double reaches.</summary>
    private static double Vast(double shape) => 1e20 * (shape + 30);

    private sealed class LogAxis : Axis
    {
        public override double Farthest => 200;

        public override double PositionOf(double mean) => Math.Log(Math.Max(0, mean));

        public override double MeanAt(double position) => Math.Exp(position);

        public override double SlopeAt(double position) => Math.Exp(position);

        public override void WriteUnitDrops(double position, double[] distances, double[] drops)
        {
            for (int node = 0; node < distances.Length; node += Vector<double>.Count)
                (Math.Exp(position) * Elementary.ExpRemainder(new(distances, node))).CopyTo(drops, node);
        }
    }

    /// <summary>The density of log θ.</summary>
    private sealed class GammaDensity : BetaDensity
    {
        private readonly double rate, scale;

        public GammaDensity(double shape, double rate)
            : base(shape, Vast(shape)) => (this.rate, scale, Mode) = (rate, Vast(shape) / rate, Math.Log(shape / rate));

        public override Tails TailsAt(double offset)
        {
            var (below, above, shortfall, excess, covariance) = base.TailsAt(offset);
            return new(below, above, scale * shortfall, scale * excess, scale * covariance);
        }

        /// <summary>The density bends where θ is 1 over the rate.</summary>
        public override double WidestPanel(double position) => Math.Max(4, -0.6 * (position + Math.Log(rate)));
    }
}
