using R2Bandit.Policies;

namespace R2Bandit.Playing;

/// <summary>
/// Plays the horizon index, and finds few indices in a round: that of an arm which waits can only fall, so its last
/// one shows whether it may be the highest now.
/// </summary>
internal sealed class HorizonIndexPlayer(Belief[] prior, HorizonIndex index, int horizon) : Player(prior)
{
    private readonly double[] ceilings = new double[prior.Length];
    private int rounds;

    public override void Start(ulong key)
    {
        base.Start(key);
        rounds = horizon;
    }

    public override void Observe(int arm, double reward)
    {
        base.Observe(arm, reward);
        ceilings[arm] = double.PositiveInfinity;
        rounds--;
    }

    protected override void Allocate(Span<double> shares)
    {
        // The first exact index may lie above the last approximate one.
        if (rounds == horizon || rounds == HorizonIndex.ExactRounds)
            Array.Fill(ceilings, double.PositiveInfinity);
        index.Allocate(Beliefs, rounds, ceilings, shares);
    }
}
