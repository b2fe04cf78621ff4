using System.Runtime.CompilerServices;

namespace R2Bandit.Ladders;

/// <summary>
/// Each of two arms' regret and chance of being the best. The small ones are accurate to their own size.
/// </summary>
internal readonly record struct Duel(double Regret1, double Regret2, double Chance1, double Chance2)
{
    /// <summary>Arm 1's mean minus arm 2's.</summary>
    public double Gap => Regret2 - Regret1;

    /// <summary>
    /// The natural unit of a benefit: near a tie it is the squared regret, and far off it decays as V does.
    /// </summary>
    public double Stake => Regret1 * Regret2;

    /// <summary>The leader's regret over the trailer's: 1 at a tie.</summary>
    public double RegretRatio => Math.Min(Regret1, Regret2) / Math.Max(Regret1, Regret2);

    public Duel Swapped() => new(Regret2, Regret1, Chance2, Chance1);

    public static Duel OfGaussians(double gap, double deviation)
    {
        double distance = Math.Abs(gap) / deviation;
        return FromLeader(gap, deviation * Normal.ExpectedExcess(-distance), Normal.Cdf(-distance));
    }

    /// <summary>From the gap, the leader's regret and the trailer's chance.</summary>
    public static Duel FromLeader(double gap, double regret, double upset)
    {
        var ordered = new Duel(regret, regret + Math.Abs(gap), 1 - upset, upset);
        return gap >= 0 ? ordered : ordered.Swapped();
    }

    /// <summary>The duel in every lane, for the Bellman step at a single belief.</summary>
    [MethodImpl(Lanes.Inline)]
    public Matchup<Lanes128> Matchup(double information1, double information2) =>
        new(new(Regret1, Regret2), new(Chance1, Chance2), new(information1, information2));

    /// <summary>The benefit of pulling arm 1 at a stage, if arm 2 were known and had these regrets.</summary>
    [MethodImpl(Lanes.Hot)]
    public double BenefitAgainstKnown(StageKind[] kinds, int stage)
    {
        var matchup = Matchup(1, 0);
        Pair<Lanes128> benefits = default;
        int origin = stage;
        while (kinds[origin] == StageKind.Improvement)
            origin--;
        for (int step = origin; step <= stage; step++)
            matchup.Step(kinds[step], new(1, 0), default, ref benefits);
        return benefits.First[0];
    }
}
