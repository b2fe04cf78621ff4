using R2Bandit.Beliefs;
using R2Bandit.Mathematics;
using R2Bandit.Policies;

namespace R2Bandit.Playing;

/// <summary>
/// Draws the best arm, given that it is not the leader, however unlikely that is. It is rejection sampling under
/// Chernoff's bound: with u and v the positions of a rival and the leader, 1{u > v} ≤ e^(s(u − v)), and the right side
/// only tilts the two beliefs. So it picks a rival by its bound, draws both from their tilted beliefs, accepts with
/// the chance e^(−s(u − v)), and then asks that no other arm is higher.
/// </summary>
internal sealed class ChallengerSampler(Family family, int armCount)
{
    // Tuned: about as long as quadrature takes, which then answers. A failed attempt biases nothing.
    private const int AttemptsPerArm = 100;

    private readonly (Belief Rival, Belief Leader, double Slope)[] tilted = new (Belief, Belief, double)[armCount];
    private readonly double[] shares = new double[armCount];

    [MethodImpl(Lanes.Hot)]
    public int Draw(IndependentBeliefs belief, int leader, ref RandomStream random)
    {
        var arms = belief.Beliefs;
        if (arms.Length == 2)
            return 1 - leader;
        for (int left = WeighRivals(arms, leader) ? AttemptsPerArm * arms.Length : 0; left > 0; left--)
        {
            int rival = Categorical.Draw(shares, random.NextUniform());
            ref readonly var pair = ref tilted[rival];
            double top = Position(pair.Rival, ref random), lead = top - Position(pair.Leader, ref random);
            if (lead > 0 && random.NextUniform() < Math.Exp(-pair.Slope * lead) && IsTop(rival, top, ref random))
                return rival;
        }

        TopTwoPolicy.WriteChallengers(belief, leader, shares);
        return Categorical.Draw(shares, random.NextUniform());

        bool IsTop(int rival, double top, ref RandomStream random)
        {
            for (int arm = 0; arm < arms.Length; arm++)
            {
                if (arm != rival && arm != leader && Position(arms[arm], ref random) > top)
                    return false;
            }

            return true;
        }
    }

    /// <summary>Writes shares in proportion to the bounds. False beside two known arms, which may tie.</summary>
    [MethodImpl(Lanes.Hot)]
    private bool WeighRivals(Belief[] arms, int leader)
    {
        if (ArmSet.CountUnknown(arms).Unknowns < arms.Length - 1)
            return false;
        double highest = double.NegativeInfinity, sum = 0;
        for (int arm = 0; arm < arms.Length; arm++)
        {
            shares[arm] = double.NegativeInfinity;
            if (arm == leader)
                continue;
            double slope = Math.Max(0, family.TiltToTie(arms[arm], arms[leader]));
            var (up, down) = (Tilt(arms[arm], slope), Tilt(arms[leader], -slope));
            tilted[arm] = (up.Arm, down.Arm, slope);
            highest = Math.Max(highest, shares[arm] = up.LogScale + down.LogScale);
        }

        foreach (ref double share in shares.AsSpan())
            sum += share = Math.Exp(share - highest);
        foreach (ref double share in shares.AsSpan())
            share /= sum;
        return double.IsFinite(sum);
    }

    private (Belief Arm, double LogScale) Tilt(in Belief arm, double slope) =>
        slope == 0 ? (arm, 0)
        : arm.IsKnown ? (arm, slope * family.Axis.PositionOf(arm.Mean))
        : family.Tilt(arm, slope);

    private double Position(in Belief arm, ref RandomStream random) =>
        arm.IsKnown ? family.Axis.PositionOf(arm.Mean) : family.DrawPosition(arm, ref random);
}
