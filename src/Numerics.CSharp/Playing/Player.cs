using R2Bandit.Mathematics;

namespace R2Bandit.Playing;

/// <summary>Plays one trial: keeps the beliefs, and draws each arm from an allocation.</summary>
internal abstract class Player(Belief[] prior)
{
    private readonly double[] allocation = new double[prior.Length];
    private RandomStream random;

    protected Belief[] Beliefs { get; } = new Belief[prior.Length];

    protected ref RandomStream Random => ref random;

    public virtual void Start(ulong key)
    {
        prior.CopyTo(Beliefs, 0);
        random = new RandomStream(key);
    }

    public virtual int Choose() => Allocations.Draw(Allocation(), random.NextUniform());

    public virtual void Observe(int arm, double reward) => Beliefs[arm] = Beliefs[arm].Observe(reward);

    protected abstract void Allocate(Span<double> shares);

    protected ReadOnlySpan<double> Allocation()
    {
        Allocate(allocation);
        return allocation;
    }
}
