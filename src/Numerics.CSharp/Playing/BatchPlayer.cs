using R2Bandit.Beliefs;

namespace R2Bandit.Playing;

/// <summary>Plans whole batches. It makes a batch's pulls in random order, and learns only when all are made.</summary>
internal sealed class BatchPlayer(JointBelief prior, PolicyRule planner, int batch, int horizon)
    : Player(prior, planner, horizon)
{
    private readonly int[] planned = new int[prior.ArmCount];
    private readonly (long Pulls, double Reward)[] unseen = new (long, double)[prior.ArmCount];
    private int leftInBatch;
    private int unplanned;

    public override void Start(ulong key)
    {
        base.Start(key);
        Array.Clear(unseen);
        (leftInBatch, unplanned) = (0, Now.Horizon);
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
            Now.Belief.Observe(arm, unseen[arm].Pulls, unseen[arm].Reward);
        Array.Clear(unseen);
        Now.Played = Now.Horizon - unplanned;
        leftInBatch = Math.Min(batch, unplanned);
        unplanned -= leftInBatch;
        Allocations.Apportion(Allocation(), leftInBatch, Random.NextUniform(), planned);
    }
}
