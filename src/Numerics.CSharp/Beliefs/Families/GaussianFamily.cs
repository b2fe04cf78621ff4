using System.Runtime.Intrinsics;
using R2Bandit.Mathematics;
using static R2Bandit.Beliefs.BeliefSyntax;

namespace R2Bandit.Beliefs;

/// <summary>A Gaussian belief, by its mean and variance, about rewards with Gaussian noise.</summary>
internal class GaussianFamily : Family
{
    public override FamilySyntax Syntax { get; } = new(
        "Gaussian",
        ["normal:0,sd=1", "normal:0,var=100,noise=2"],
        Parse,
        arm => $"normal:{arm.Mean},var={arm.Variance:G15}",
        ["mean", "variance", "noiseVariance"],
        fields => Belief.FromGaussian(fields[0], fields[1], fields[2]));

    public override RewardLaw Rewards => RewardLaw.Gaussian;

    public override (double Mean, double Count) MeanAndCount(double first, double second, double noise) =>
        (first, noise / second);

    public override double Variance(in Belief arm) => arm.Parameters.Second;

    [MethodImpl(Lanes.Hot)]
    public override Belief Observe(in Belief arm, long pulls, double total)
    {
        if (pulls == 0)
            return arm;
        double mean = arm.Mean + (total - pulls * arm.Mean) / (arm.Count + pulls);
        double variance = arm.NoiseVariance / (arm.Count + pulls);
        return arm.After(pulls, total, (mean, variance), (mean, arm.NoiseVariance / variance));
    }

    public override Belief Sharpen(in Belief arm, double pulls) =>
        new(arm.Kind, arm.Mean, arm.Variance / (1 + pulls / arm.Count), arm.NoiseVariance);

    public override Belief Reflect(in Belief arm) =>
        new(arm.Kind, -arm.Mean, arm.Variance, arm.NoiseVariance, arm.Pulls, -arm.TotalReward);

    /// <summary>The nodes are closer where one reward moves the mean by many of its later deviations.</summary>
    public override IEnumerable<(double Reward, double Chance)> Predict(Belief arm)
    {
        double deviation = Math.Sqrt(arm.Variance + arm.NoiseVariance);
        return Normal.Nodes(0.6 * Math.Clamp(Math.Sqrt(arm.Count), 0.02, 1))
            .Select(node => (arm.Mean + deviation * node.Z, node.Weight));
    }

    /// <summary>In closed form, since nodes would miss the kink.</summary>
    public override double Overshoot(in Belief arm, double level) =>
        Normal.ExpectedExcess(-Math.Abs(arm.Mean - level), Math.Sqrt(arm.Variance / (arm.Count + 1)));

    public override Tails TailsAt(in Belief arm, double x) => Tails.OfGaussian(x - arm.Mean, Math.Sqrt(arm.Variance));

    public override double Quantile(in Belief arm, double probability) =>
        arm.Mean + Math.Sqrt(arm.Variance) * Normal.Quantile(probability);

    public override ArmDensity Density(in Belief arm) => new GaussianDensity(arm.Mean, Math.Sqrt(arm.Variance));

    public override double SteinFactor(in Belief arm) => arm.Parameters.Second;

    public override PairComparison? Compare(in Belief one, in Belief other)
    {
        var (first, second) = (one.Parameters.Second, other.Parameters.Second);
        double variance = first + second;
        if (double.IsInfinity(variance))
            throw BanditInputException.Because($"{one} and {other} are too wide. Give rewards in larger units.");
        var gap = Tails.OfGaussian(other.Mean - one.Mean, Math.Sqrt(variance));
        return new(
            gap.Above, gap.Below, first / variance * gap.Covariance, second / variance * gap.Covariance,
            Math.Min(gap.Shortfall, gap.Excess));
    }

    public override (Belief Arm, double LogScale) Tilt(in Belief arm, double slope) => (
        new(arm.Kind, arm.Mean + slope * arm.Variance, arm.Variance, arm.NoiseVariance),
        slope * (arm.Mean + slope * arm.Variance / 2));

    public override double Draw(in Belief arm, ref RandomStream random) =>
        arm.Mean + Math.Sqrt(arm.Variance) * random.NextNormal();

    public override Vector512<double> DrawLanes(in Belief arm, BetaSampler sampler, ref RandomLanes random) =>
        Vector512.Create(arm.Mean) + Math.Sqrt(arm.Variance) * random.NextNormal();

    private static Belief? Parse(string[] words, double noise) => words switch
    {
        ["normal", var mean, "var", var variance] => Belief.FromGaussian(Number(mean), Number(variance), noise),
        ["normal", var mean, "sd", var sd] => Belief.FromGaussian(Number(mean), Square(sd), noise),
        ["normal", var mean, var spread] => throw new BanditInputException(
            $"{spread} could be a standard deviation or a variance. "
            + $"Write normal:{mean},sd={spread} or normal:{mean},var={spread}."),
        ["normal", _, _, .., "noise", var sd] and { Length: <= 6 } => Parse(words[..^2], Square(sd)),
        ["normal", var mean, "noise", var sd, var kind, var spread] =>
            Parse(["normal", mean, kind, spread], Square(sd)),
        _ => null,
    };

    private static double Square(string deviation) => Number(deviation) is var sd && sd >= 0
        ? sd * sd
        : throw BanditInputException.Because($"A standard deviation must be at least 0, not {sd}.");
}
