using System.Runtime.Intrinsics;
using R2Bandit.Mathematics;
using static R2Bandit.Beliefs.BeliefSyntax;

namespace R2Bandit.Beliefs;

/// <summary>A Beta(α, β) belief about the rate of rewards that are 0 or 1.</summary>
internal sealed class BetaFamily : Family
{
    public override FamilySyntax Syntax { get; } = new(
        "Beta",
        ["beta:5,4", "12/100"],
        (words, _) => words is ["beta", var alpha, var beta] ? Belief.FromBeta(Number(alpha), Number(beta)) : null,
        arm => $"beta:{arm.Alpha},{arm.Beta}",
        ["alpha", "beta"],
        fields => Belief.FromBeta(fields[0], fields[1]));

    public override RewardLaw Rewards => RewardLaw.Bernoulli;

    public override bool HasLattice => true;

    public override Axis Axis => Axis.LogOdds;

    public override (double Mean, double Count) MeanAndCount(double first, double second, double noise) =>
        (first / (first + second), first + second);

    public override double Variance(in Belief arm) => arm.Mean * (arm.Beta / arm.Count) / (arm.Count + 1);

    [MethodImpl(Lanes.Hot)]
    public override Belief Observe(in Belief arm, long pulls, double total)
    {
        var (alpha, beta) = (arm.Parameters.First + total, arm.Parameters.Second + (pulls - total));
        return arm.After(pulls, total, (alpha, beta), MeanAndCount(alpha, beta, 0));
    }

    public override Belief Sharpen(in Belief arm, double pulls) =>
        new(arm.Kind, arm.Alpha * (1 + pulls / arm.Count), arm.Beta * (1 + pulls / arm.Count));

    public override Belief Reflect(in Belief arm) =>
        new(arm.Kind, arm.Beta, arm.Alpha, 0, arm.Pulls, arm.Pulls - arm.TotalReward);

    public override IEnumerable<(double Reward, double Chance)> Predict(Belief arm) =>
        [(0, arm.Beta / arm.Count), (1, arm.Mean)];

    [MethodImpl(Lanes.Hot)]
    public override double Overshoot(in Belief arm, double level) => arm.Mean > level
        ? arm.Beta / arm.Count * double.MaxNative(0, Ties.Difference(level, arm.Alpha / (arm.Count + 1)))
        : arm.Mean * double.MaxNative(0, Ties.Difference((arm.Alpha + 1) / (arm.Count + 1), level));

    public override Tails TailsAt(in Belief arm, double x) => BetaTails.At(arm.Alpha, arm.Beta, x);

    public override double Quantile(in Belief arm, double probability) =>
        BetaTails.Quantile(arm.Alpha, arm.Beta, probability);

    public override ArmDensity Density(in Belief arm) => new BetaDensity(arm.Alpha, arm.Beta);

    public override Skew SkewOf(in Belief arm)
    {
        double count = arm.Count, skewness = 2 * (1 - 2 * arm.Mean) / ((count + 2) * Math.Sqrt(arm.Variance));
        double kurtosis = (1.5 * (skewness * skewness) * (count + 2) - 6) / (count + 3);
        return new(Math.Min(arm.Alpha, arm.Beta), Math.Abs(1 - 2 * arm.Mean), skewness, kurtosis);
    }

    /// <summary>The mean falls only after a loss, so the losses set the size of the step.</summary>
    public override double StepsDown(in Belief arm) => 2 * arm.Beta;

    public override PairComparison? Compare(in Belief one, in Belief other)
    {
        if (!IsModest(one) || !IsModest(other))
            return null;
        bool firstTrails = one.Alpha * other.Beta <= one.Beta * other.Alpha;
        var (behind, ahead) = firstTrails ? (one, other) : (other, one);
        double overlap = Math.Exp(Overlap.Log(behind.Alpha, behind.Beta, ahead.Alpha, ahead.Beta));
        double chance = Ties.AreTwins(one, other)
            ? 0.5
            : Overlap.Chance(behind.Alpha, behind.Beta, ahead.Alpha, ahead.Beta, overlap);
        return new(
            firstTrails ? chance : 1 - chance, firstTrails ? 1 - chance : chance,
            overlap / one.Count, overlap / other.Count,
            Math.Max(0, overlap * (1 / one.Count + 1 / other.Count) - chance * ArmOrder.Gap(ahead, behind)));
    }

    public override bool IsInRange(in Belief arm) => BetaBinomial.InRange(arm.Alpha, arm.Beta);

    public override (Belief Arm, double LogScale) Tilt(in Belief arm, double slope) => (
        new(arm.Kind, arm.Alpha + slope, arm.Beta - slope),
        Elementary.LogGammaRatio(arm.Alpha, slope) + Elementary.LogGammaRatio(arm.Beta, -slope));

    /// <summary>It stops short of the shapes that it takes from, since their densities would then be vast.</summary>
    public override double TiltToTie(in Belief trailer, in Belief leader)
    {
        double shape = double.MinNumber(trailer.Beta, leader.Alpha);
        return Math.Min(base.TiltToTie(trailer, leader), Math.Max(shape / 2, shape - 0.5));
    }

    [MethodImpl(Lanes.Hot)]
    public override double DrawPosition(in Belief arm, ref RandomStream random) =>
        Math.Min(arm.Alpha, arm.Beta) >= 1 && arm.Count <= 1e6
            ? Math.Log(random.NextGamma(arm.Alpha) / random.NextGamma(arm.Beta))
            : random.NextLogGamma(arm.Alpha) - random.NextLogGamma(arm.Beta);

    public override double Draw(in Belief arm, ref RandomStream random) =>
        Elementary.Logistic(random.NextLogGamma(arm.Alpha) - random.NextLogGamma(arm.Beta));

    public override Vector512<double> DrawLanes(in Belief arm, BetaSampler sampler, ref RandomLanes random) =>
        Vector512<double>.One / (Vector512<double>.One + Vector512.Exp(-DrawLogOdds(arm, sampler)));

    /// <summary>Rejection sampling comes first, since a quantile is slow.</summary>
    public override double DrawBelow(in Belief arm, double top, BetaSampler sampler, ref RandomStream random)
    {
        var logOdds = DrawLogOdds(arm, sampler);
        for (int lane = 0; lane < RandomLanes.Count; lane++)
        {
            if (Elementary.Logistic(logOdds[lane]) is var mean && mean < top)
                return mean;
        }

        return base.DrawBelow(arm, top, sampler, ref random);
    }

    /// <summary>Tuned: beyond these shapes the series is long, or the leader's regret cancels.</summary>
    private static bool IsModest(in Belief arm) => Math.Min(arm.Alpha, arm.Beta) >= 0.1 && arm.Count <= 1e4;

    private static Vector512<double> DrawLogOdds(in Belief arm, BetaSampler sampler)
    {
        Span<Vector512<double>> logOdds = [default];
        sampler.DrawLogOdds([Vector512.Create(arm.Alpha), Vector512.Create(arm.Beta)], logOdds);
        return logOdds[0];
    }
}
