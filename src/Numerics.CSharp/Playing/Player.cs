using R2Bandit.Beliefs;
using R2Bandit.Mathematics;

namespace R2Bandit.Playing;

/// <summary>Plays one trial of any policy on any prior: keeps the belief, and draws each arm from the rule.</summary>
internal class Player
{
    // A stream number that no other part of a player uses under its key.
    private const int PolicyStream = -4;

    private readonly JointBelief prior;
    private readonly PolicyRule? rule;
    private readonly double[] allocation;
    private RandomStream random;
    private StreamRandom? source;
    private ulong key;

    /// <summary>A player that overrides <see cref="Allocate"/> needs no rule.</summary>
    public Player(JointBelief prior, PolicyRule? rule, int horizon)
    {
        (this.prior, this.rule, allocation) = (prior, rule, new double[prior.ArmCount]);
        Now = new Situation(prior.Copy()) { Rounds = horizon, Source = Source, StartsAtPrior = true };
    }

    protected Situation Now { get; }

    protected ref RandomStream Random => ref random;

    public virtual void Start(ulong key)
    {
        Now.Belief.CopyFrom(prior);
        (this.key, random, Now.Played) = (key, new RandomStream(key), 0);
        source?.Seed(RandomStream.Key(key, PolicyStream));
    }

    public virtual int Choose() => Categorical.Draw(Allocation(), random.NextUniform());

    public virtual void Observe(int arm, double reward)
    {
        Now.Belief.Observe(arm, 1, reward);
        Now.Played++;
    }

    protected virtual void Allocate(Span<double> shares) => rule!(Now, shares);

    protected ReadOnlySpan<double> Allocation()
    {
        Allocate(allocation);
        return allocation;
    }

    private StreamRandom Source()
    {
        if (source is null)
            (source = new StreamRandom()).Seed(RandomStream.Key(key, PolicyStream));
        return source;
    }
}

/// <summary>A fast path for independent arms, which writes their beliefs itself.</summary>
internal abstract class IndependentPlayer : Player
{
    protected IndependentPlayer(Belief[] prior, PolicyRule? rule, int horizon)
        : base(new IndependentBeliefs(prior), rule, horizon) => Beliefs = ((IndependentBeliefs)Now.Belief).Beliefs;

    protected Belief[] Beliefs { get; }

    public override void Observe(int arm, double reward) => Beliefs[arm] = Beliefs[arm].Observe(reward);
}
