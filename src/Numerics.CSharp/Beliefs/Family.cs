using System.Diagnostics;
using R2Bandit.Mathematics;

namespace R2Bandit.Beliefs;

/// <summary>What differs between the families of beliefs. Each switch lists them all.</summary>
internal static class Family
{
    /// <summary>Whether rewards are 0 or 1, so that the beliefs which pulls can reach form a lattice.</summary>
    public static bool HasLattice(this BeliefKind family) => family switch
    {
        BeliefKind.Beta or BeliefKind.Known => true,
        BeliefKind.Gaussian => false,
    };

    /// <summary>The tails of an unknown arm's mean.</summary>
    public static Tails TailsOf(in Belief arm, double x) => arm.Kind switch
    {
        BeliefKind.Beta => BetaTails.At(arm.Alpha, arm.Beta, x),
        BeliefKind.Gaussian => Tails.OfGaussian(x - arm.Mean, Math.Sqrt(arm.Variance)),
        BeliefKind.Known => throw NotUnknown(),
    };

    public static double Quantile(in Belief arm, double probability) => arm.Kind switch
    {
        BeliefKind.Beta => BetaTails.Quantile(arm.Alpha, arm.Beta, probability),
        BeliefKind.Gaussian or BeliefKind.Known => arm.Mean + Math.Sqrt(arm.Variance) * Normal.Quantile(probability),
    };

    /// <summary>Whether densities are integrated over the log-odds of the mean, and not the mean itself.</summary>
    public static bool UsesLogOdds(this BeliefKind family) => family switch
    {
        BeliefKind.Beta => true,
        BeliefKind.Gaussian or BeliefKind.Known => false,
    };

    /// <summary>The factor s in Stein's identity Cov(θ, 1{θ > x}) = s · density(x), on that axis.</summary>
    [MethodImpl(Lanes.Inline)]
    public static double SteinFactor(in Belief arm) => arm.Kind switch
    {
        BeliefKind.Beta => 1 / arm.Count,
        BeliefKind.Gaussian or BeliefKind.Known => arm.Variance,
    };

    /// <summary>Draws the total reward of some pulls of an unknown arm with the given true mean.</summary>
    public static double DrawTotal(in Belief arm, double mean, double pulls, ref RandomStream random) => arm.Kind switch
    {
        BeliefKind.Beta => random.NextBinomial(pulls, mean),
        BeliefKind.Gaussian => pulls * mean + Math.Sqrt(pulls * arm.NoiseVariance) * random.NextNormal(),
        BeliefKind.Known => throw NotUnknown(),
    };

    /// <summary>The belief about 1 − θ or −θ, whose highest arm is the original's lowest.</summary>
    public static Belief Reflect(Belief arm) => arm.Kind switch
    {
        BeliefKind.Beta => new(arm.Kind, arm.Beta, arm.Alpha, 0, arm.Pulls, arm.Pulls - arm.TotalReward),
        BeliefKind.Gaussian or BeliefKind.Known =>
            new(arm.Kind, -arm.Mean, arm.Variance, arm.NoiseVariance, arm.Pulls, -arm.TotalReward),
    };

    /// <summary>For the arm of a switch that its caller has ruled out.</summary>
    public static UnreachableException NotUnknown() => new("A known arm was given where an unknown one is needed.");
}
