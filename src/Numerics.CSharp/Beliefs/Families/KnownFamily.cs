using System.Runtime.Intrinsics;
using R2Bandit.Mathematics;

namespace R2Bandit.Beliefs;

/// <summary>A point mass. It goes with any other family, and a pull of it teaches nothing.</summary>
internal sealed class KnownFamily : Family
{
    public override FamilySyntax Syntax { get; } = new(
        "Known",
        ["known:0.5"],
        (words, _) => words is ["known", var mean] ? Belief.FromKnown(BeliefSyntax.Number(mean)) : null,
        arm => $"known:{arm.Mean}",
        ["mean"],
        fields => Belief.FromKnown(fields[0]));

    /// <summary>Any total is accepted, since the rewards are of the other arms' kind.</summary>
    public override RewardLaw Rewards => RewardLaw.Gaussian;

    public override bool HasLattice => true;

    public override (double Mean, double Count) MeanAndCount(double first, double second, double noise) =>
        (first, double.PositiveInfinity);

    public override double Variance(in Belief arm) => 0;

    public override Belief Observe(in Belief arm, long pulls, double total) =>
        arm.After(pulls, total, arm.Parameters, (arm.Mean, 0));

    public override Belief Sharpen(in Belief arm, double pulls) => arm;

    public override Belief Reflect(in Belief arm) => new(arm.Kind, -arm.Mean, 0, 0, arm.Pulls, -arm.TotalReward);

    public override IEnumerable<(double Reward, double Chance)> Predict(Belief arm) => [(arm.Mean, 1)];

    public override Tails TailsAt(in Belief arm, double x) => throw NotUnknown();

    public override double Quantile(in Belief arm, double probability) => arm.Mean;

    public override ArmDensity Density(in Belief arm) => throw NotUnknown();

    public override double SteinFactor(in Belief arm) => 0;

    public override double Draw(in Belief arm, ref RandomStream random) => arm.Mean;

    /// <summary>It uses up a draw, so that the other arms' means are the same beside a Gaussian arm.</summary>
    public override Vector512<double> DrawLanes(in Belief arm, BetaSampler sampler, ref RandomLanes random)
    {
        _ = random.NextNormal();
        return Vector512.Create(arm.Mean);
    }

    public override double DrawBelow(in Belief arm, double top, BetaSampler sampler, ref RandomStream random) =>
        arm.Mean;
}
