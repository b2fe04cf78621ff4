namespace R2Bandit;

/// <summary>Plays one trial: keeps the beliefs, asks an allocator for shares, and draws an arm from them.</summary>
internal class Player(Belief[] prior, IAllocator allocator, string name)
{
    private const double SumTolerance = 1e-6;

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
        var shares = CheckedAllocation();
        double draw = random.NextUniform();
        int chosen = 0;
        for (int arm = 0; arm < shares.Length && draw > 0; arm++)
        {
            // If rounding leaves some of the draw over, it goes to the last arm that has a share.
            chosen = shares[arm] > 0 ? arm : chosen;
            draw -= shares[arm];
        }

        return chosen;
    }

    public virtual void Observe(int arm, double reward) => Beliefs[arm] = Beliefs[arm].Observe(reward);

    protected virtual void Allocate(Span<double> shares) => allocator.Allocate(Beliefs, shares);

    protected ReadOnlySpan<double> CheckedAllocation()
    {
        Array.Clear(allocation);
        Allocate(allocation);
        double sum = 0;
        foreach (double share in allocation)
            sum += share >= 0 ? share : double.NaN;
        return Math.Abs(sum - 1) <= SumTolerance ? allocation : throw NotProbabilities();
    }

    private BanditInputException NotProbabilities()
    {
        string shares = string.Join(", ", allocation.Select(share => FormattableString.Invariant($"{share}")));
        return new BanditInputException(
            $"The policy '{name}' gave [{shares}] at {string.Join(' ', Beliefs)}. "
            + "Shares must be at least 0 and sum to 1.");
    }
}
