using System.Diagnostics;
using System.Runtime.Intrinsics;
using R2Bandit.Mathematics;

namespace R2Bandit.Beliefs;

/// <summary>
/// All that differs between the families of beliefs. A family that gives these members works with every general
/// method. The methods that are written for one family alone are fast paths, which the plan picks.
/// </summary>
internal abstract class Family
{
    /// <summary>In the order of <see cref="BeliefKind"/>.</summary>
    public static readonly Family[] All =
        [new KnownFamily(), new BetaFamily(), new GaussianFamily(), new GammaFamily(), new MarginalFamily()];

    /// <summary>How its beliefs are written and stored.</summary>
    public abstract FamilySyntax Syntax { get; }

    /// <summary>The law of a reward, given the arm's true mean.</summary>
    public abstract RewardLaw Rewards { get; }

    /// <summary>Whether the beliefs that pulls can reach form a lattice of wins and losses.</summary>
    public virtual bool HasLattice => false;

    /// <summary>The scale on which its densities are integrated.</summary>
    public virtual Axis Axis => Axis.Linear;

    /// <summary>For a member that only an unknown arm has.</summary>
    public static UnreachableException NotUnknown() => new("A known arm was given where an unknown one is needed.");

    /// <summary>The mean of a belief with these parameters, and how many observations it is worth.</summary>
    public abstract (double Mean, double Count) MeanAndCount(double first, double second, double noise);

    public abstract double Variance(in Belief arm);

    /// <summary>Bayes' rule, for a total that the pulls can have paid.</summary>
    public abstract Belief Observe(in Belief arm, long pulls, double total);

    /// <summary>The belief after so many pulls that leave its mean where it is.</summary>
    public abstract Belief Sharpen(in Belief arm, double pulls);

    /// <summary>The belief about 1 − θ or −θ, whose highest arm is the original's lowest.</summary>
    public abstract Belief Reflect(in Belief arm);

    /// <summary>The predictive law of the next reward: every likely value, or quadrature nodes for them.</summary>
    public abstract IEnumerable<(double Reward, double Chance)> Predict(Belief arm);

    /// <summary>How far one pull is expected to carry the mean past a level, from the side that it is on.</summary>
    public virtual double Overshoot(in Belief arm, double level)
    {
        double side = arm.Mean > level ? -1 : 1, sum = 0;
        foreach (var (reward, chance) in arm.IsKnown ? [] : Predict(arm))
            sum += chance * Math.Max(0, side * Ties.Difference(Observe(arm, 1, reward).Mean, level));
        return sum;
    }

    public abstract Tails TailsAt(in Belief arm, double x);

    public abstract double Quantile(in Belief arm, double probability);

    /// <summary>The density on the family's axis, where it must be log-concave.</summary>
    public abstract ArmDensity Density(in Belief arm);

    /// <summary>The factor s in Stein's identity Cov(θ, 1{θ > x}) = s · density(x), on that axis.</summary>
    public virtual double SteinFactor(in Belief arm) => 1 / arm.Count;

    /// <summary>How far the belief is from a Gaussian one.</summary>
    public virtual Skew SkewOf(in Belief arm) => Skew.None;

    /// <summary>The count of a Gaussian arm whose mean falls by as many deviations in one pull.</summary>
    public virtual double StepsDown(in Belief arm) => arm.Count;

    /// <summary>
    /// For a family with no ladder of its own: the Gaussian belief that stands in for this one in the two-armed tables,
    /// and how many units of this mean one unit of its mean is.
    /// </summary>
    public virtual (Belief Arm, double Slope)? GaussianStandIn(in Belief arm) => null;

    /// <summary>Two unknown arms without quadrature, or null where the family has no closed form for them.</summary>
    public virtual PairComparison? Compare(in Belief one, in Belief other) => null;

    /// <summary>Whether doubles can tell the belief from its neighbours, as the untruncated methods need.</summary>
    public virtual bool IsInRange(in Belief arm) => true;

    /// <summary>
    /// Exponential tilting: the belief whose density on the axis is this one's times e^(slope · position), and the
    /// logarithm of that factor's expected value. That is infinite where there is no such belief.
    /// </summary>
    public virtual (Belief Arm, double LogScale) Tilt(in Belief arm, double slope) =>
        (arm, slope == 0 ? 0 : double.PositiveInfinity);

    /// <summary>About the tilt, of one arm up and the other down, that brings them level. One may be known.</summary>
    public virtual double TiltToTie(in Belief trailer, in Belief leader) =>
        (leader.Mean - trailer.Mean) / (trailer.SteinFactor + leader.SteinFactor);

    /// <summary>Draws a true mean's position on the axis.</summary>
    public virtual double DrawPosition(in Belief arm, ref RandomStream random) =>
        Axis.PositionOf(Draw(arm, ref random));

    /// <summary>Draws a true mean.</summary>
    public abstract double Draw(in Belief arm, ref RandomStream random);

    /// <summary>Draws a true mean in each of eight trials, from either of the two sources.</summary>
    public virtual Vector512<double> DrawLanes(in Belief arm, BetaSampler sampler, ref RandomLanes random)
    {
        Span<double> means = stackalloc double[RandomLanes.Count];
        var keys = random.NextWord();
        for (int lane = 0; lane < means.Length; lane++)
        {
            var stream = new RandomStream(keys[lane]);
            means[lane] = Draw(arm, ref stream);
        }

        return Vector512.Create<double>(means);
    }

    /// <summary>Draws a true mean, given that it lies below the top.</summary>
    public virtual double DrawBelow(in Belief arm, double top, BetaSampler sampler, ref RandomStream random)
    {
        double chance = random.NextUniform() * TailsAt(arm, top).Below;
        return chance > 0 ? Quantile(arm, chance) : top;
    }
}

/// <summary>How far a belief is from a Gaussian one.</summary>
/// <param name="LeastShape">The count of its rarest outcome: the smaller of α and β for a Beta belief.</param>
/// <param name="Lopsidedness">From 0, where rewards are symmetric, to 1, where they are rare events.</param>
/// <param name="Skewness">The third standardised moment.</param>
/// <param name="Kurtosis">The fourth, less a Gaussian's.</param>
internal readonly record struct Skew(double LeastShape, double Lopsidedness, double Skewness, double Kurtosis)
{
    public static Skew None => new(double.PositiveInfinity, 0, 0, 0);
}

/// <summary>Two unknown arms: each one's chance of being the best, and its covariance with that event.</summary>
internal readonly record struct PairComparison(
    double Chance1, double Chance2, double Covariance1, double Covariance2, double LeaderRegret);
