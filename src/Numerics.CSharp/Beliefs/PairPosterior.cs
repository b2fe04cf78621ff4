using R2Bandit.Mathematics;

namespace R2Bandit.Beliefs;

/// <summary>
/// Each of two arms' regret and chance of being the best. The small ones are accurate to their own size.
/// </summary>
internal readonly record struct PairPosterior(double Regret1, double Regret2, double Chance1, double Chance2)
{
    /// <summary>Arm 1's mean minus arm 2's.</summary>
    public double Gap => Regret2 - Regret1;

    /// <summary>
    /// The unit in which values and benefits are tabulated, or "normalized". Near a tie it is the squared regret, and
    /// far from one it decays as they do.
    /// </summary>
    public double RegretProduct => Regret1 * Regret2;

    /// <summary>The same for any power of the regret. Below 2, values decay more slowly far from a tie.</summary>
    [MethodImpl(Lanes.Inline)]
    public double Unit(double power) => power == 2 ? RegretProduct
        : power > 2 ? RegretProduct * Math.Pow(Regret1 + Regret2, power - 2)
        : Math.Pow(RegretProduct, power - 1) * Math.Pow(Regret1 + Regret2, 2 - power);

    /// <summary>The leader's regret over the trailer's: 1 at a tie.</summary>
    public double RegretRatio => Math.Min(Regret1, Regret2) / Math.Max(Regret1, Regret2);

    public PairPosterior Swapped() => new(Regret2, Regret1, Chance2, Chance1);

    public static PairPosterior OfGaussians(double gap, double deviation)
    {
        double distance = Math.Abs(gap) / deviation;
        return FromLeader(gap, deviation * Normal.ExpectedExcess(-distance), Normal.Cdf(-distance));
    }

    /// <summary>From the gap, the leader's regret and the trailer's chance.</summary>
    public static PairPosterior FromLeader(double gap, double regret, double trailerChance)
    {
        var ordered = new PairPosterior(regret, regret + Math.Abs(gap), 1 - trailerChance, trailerChance);
        return gap >= 0 ? ordered : ordered.Swapped();
    }
}
