namespace R2Bandit;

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

    public virtual int Choose()
    {
        var shares = Allocation();
        double draw = random.NextUniform();
        int chosen = 0;
        for (int arm = 0; arm < shares.Length && draw > 0; arm++)
        {
            // If rounding leaves some of the draw over, it goes to the last arm that has a share.
            chosen = shares[arm] > 0 ? arm : chosen;
            draw -= shares[arm];
        }

        return double.IsNaN(draw) ? throw new InvalidOperationException("An allocation holds NaN.") : chosen;
    }

    public virtual void Observe(int arm, double reward) => Beliefs[arm] = Beliefs[arm].Observe(reward);

    protected abstract void Allocate(Span<double> shares);

    protected ReadOnlySpan<double> Allocation()
    {
        Allocate(allocation);
        return allocation;
    }
}
