namespace R2Bandit.Playing;

/// <summary>Plans whole batches. It makes a batch's pulls in random order, and learns only when all are made.</summary>
internal sealed class BatchPlayer(Belief[] prior, IAllocator planner, int batch, int horizon)
    : AllocatorPlayer(prior, planner)
{
    private readonly int[] planned = new int[prior.Length];
    private readonly (long Pulls, double Reward)[] unseen = new (long, double)[prior.Length];
    private int leftInBatch;
    private int unplanned;

    public override void Start(ulong key)
    {
        base.Start(key);
        Array.Clear(unseen);
        (leftInBatch, unplanned) = (0, horizon);
    }

    public override int Choose()
    {
        if (leftInBatch == 0)
            PlanBatch();
        int arm = 0;
        for (int place = Random.NextBelow(leftInBatch--); place >= planned[arm]; arm++)
            place -= planned[arm];
        planned[arm]--;
        return arm;
    }

    public override void Observe(int arm, double reward) =>
        unseen[arm] = (unseen[arm].Pulls + 1, unseen[arm].Reward + reward);

    private void PlanBatch()
    {
        for (int arm = 0; arm < unseen.Length; arm++)
            Beliefs[arm] = Beliefs[arm].Observe(unseen[arm].Pulls, unseen[arm].Reward);
        Array.Clear(unseen);
        leftInBatch = Math.Min(batch, unplanned);
        unplanned -= leftInBatch;
        Allocations.Apportion(Allocation(), leftInBatch, Random.NextUniform(), planned);
    }
}
