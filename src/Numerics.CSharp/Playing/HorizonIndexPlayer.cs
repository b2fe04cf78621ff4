using R2Bandit.Beliefs;
using R2Bandit.Policies;

namespace R2Bandit.Playing;

/// <summary>
/// Plays the horizon index, and finds few indices in a round: that of an arm which waits can only fall, so its last
/// one shows whether it may be the highest now.
/// </summary>
internal sealed class HorizonIndexPlayer(Belief[] prior, HorizonIndex index, int horizon)
    : IndependentPlayer(prior, rule: null, horizon)
{
    private readonly double[] ceilings = new double[prior.Length];
    private int rounds;

    // The arm that was last chosen, and the highest ceiling of the others.
    private int favorite;
    private double rival;

    public override void Start(ulong key)
    {
        base.Start(key);
        (rounds, favorite) = (Now.Horizon, 0);
        Forget();
    }

    public override int Choose()
    {
        // Most rounds repeat the last choice, and an index is at least the mean.
        ref readonly var arm = ref Beliefs[favorite];
        if (Ties.Difference(arm.Mean, rival) > 0)
            return favorite;
        ceilings[favorite] = index.Of(arm, rounds);
        if (Ties.Difference(ceilings[favorite], rival) > 0)
            return favorite;

        (favorite, rival) = (base.Choose(), double.NegativeInfinity);
        for (int other = 0; other < ceilings.Length; other++)
            rival = other == favorite ? rival : Math.Max(rival, ceilings[other]);
        return favorite;
    }

    public override void Observe(int arm, double reward)
    {
        base.Observe(arm, reward);
        ceilings[arm] = double.PositiveInfinity;

        // A guard may have pulled another arm.
        if (arm != favorite)
            rival = double.PositiveInfinity;

        // The first exact index may lie above the last approximate one.
        if (--rounds == HorizonIndex.ExactRounds)
            Forget();
    }

    protected override void Allocate(Span<double> shares) => index.Allocate(Beliefs, rounds, ceilings, shares);

    private void Forget() => Array.Fill(ceilings, rival = double.PositiveInfinity);
}
