using R2Bandit.Beliefs;

namespace R2Bandit.Lattice;

/// <summary>One belief of a block at a time, with whatever part of the posterior the lattice keeps.</summary>
internal sealed class BlockCursor
{
    private readonly ArmSlice[] slices;
    private readonly Belief[] beliefs;
    private readonly double[] chances;
    private readonly double[] posterior;
    private readonly int posteriorStart;
    private readonly int size;
    private int rowStart;

    /// <summary>
    /// Stands nowhere until it is moved. The posterior is laid out as in <see cref="BlockPosterior"/>.
    /// </summary>
    public BlockCursor(BeliefBlock block, ArraySegment<double> posterior = default)
    {
        (Block, this.posterior, posteriorStart) = (block, posterior.Array ?? [], posterior.Offset);
        size = block.Size;
        slices = [.. Enumerable.Range(0, block.Arms).Select(block.Slice)];
        (Wins, Means) = (new int[block.Arms], new double[block.Arms]);
        (beliefs, Regrets, chances) = (new Belief[block.Arms], new double[block.Arms], new double[block.Arms]);
        MoveToRowOf(0);
    }

    public BeliefBlock Block { get; }

    /// <summary>The array that <see cref="Beliefs"/> fills.</summary>
    public Belief[] Arms => beliefs;

    public bool HasPosterior => posterior.Length > 0;

    public int Index { get; private set; }

    public int[] Wins { get; }

    public double[] Means { get; }

    /// <summary>Each arm's regret, if the lattice keeps a posterior.</summary>
    public double[] Regrets { get; }

    [MethodImpl(Lanes.Inline)]
    public void MoveTo(int index)
    {
        Index = index;
        int last = slices.Length - 1;
        double[] means = slices[last].Means;
        if ((uint)(index - rowStart) < (uint)means.Length)
            (Wins[last], Means[last]) = (index - rowStart, means[index - rowStart]);
        else
            MoveToRowOf(index);
        if (posterior.Length > 0)
            FindRegrets();
    }

    [MethodImpl(Lanes.Inline)]
    public ref readonly Belief Belief(int arm) => ref slices[arm].Beliefs[Wins[arm]];

    [MethodImpl(Lanes.Inline)]
    public ReadOnlySpan<Belief> Beliefs()
    {
        for (int arm = 0; arm < beliefs.Length; arm++)
            beliefs[arm] = Belief(arm);
        return beliefs;
    }

    /// <summary>Writes one number for each arm into this belief's place in as many quantities.</summary>
    [MethodImpl(Lanes.Inline)]
    public void Scatter(double[] byArm, Span<double> quantities)
    {
        for (int arm = 0; arm < byArm.Length; arm++)
            quantities[arm * size + Index] = byArm[arm];
    }

    [MethodImpl(Lanes.Inline)]
    public double ChanceBest(int arm) => Quantity(BlockPosterior.ChanceOf(arm, slices.Length));

    [MethodImpl(Lanes.Inline)]
    public ReadOnlySpan<double> Chances()
    {
        for (int arm = 0; arm < chances.Length; arm++)
            chances[arm] = ChanceBest(arm);
        return chances;
    }

    /// <summary>
    /// After <see cref="Beliefs"/>, writes so much of the posterior. Two arms' overlap follows from the regret of
    /// Thompson Sampling.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    public void Summarize(PosteriorSummary summary, PosteriorDetail detail)
    {
        var arms = beliefs;
        for (int arm = 0; arm < arms.Length; arm++)
        {
            summary.Regrets[arm] = Regrets[arm];
            if (detail >= PosteriorDetail.Chances)
                summary.Chances[arm] = chances[arm] = ChanceBest(arm);
        }

        summary.ExpectedMax = Means[0] + Regrets[0];
        if (detail != PosteriorDetail.Overlaps)
            return;
        for (int arm = 0; arm < arms.Length; arm++)
        {
            for (int rival = 0; rival < arms.Length; rival++)
            {
                summary.Covariances[arm * arms.Length + rival] = rival == arm || arms[arm].IsKnown ? 0
                    : arms.Length > 2 ? Quantity(BlockPosterior.OverlapOf(arm, rival, arms.Length))
                    : (chances[0] * Regrets[0] + chances[1] * Regrets[1]) / (1 / arms[0].Count + 1 / arms[1].Count);
            }
        }

        BestArmIntegrals.ToCovariances(arms, summary.Covariances);
        Posterior.WriteInformation(arms, summary);
    }

    /// <summary>IDS's information, Var E[θ | best arm], which is Σ Cov(θ, 1{j is best})² / P(j is best).</summary>
    [MethodImpl(Lanes.Inline)]
    public double Information(int arm)
    {
        double own = 0;
        double others = 0;
        for (int rival = 0; rival < slices.Length; rival++)
        {
            if (rival == arm)
                continue;
            double overlap = Quantity(BlockPosterior.OverlapOf(arm, rival, slices.Length));
            own += overlap;
            others += SquareOver(overlap, ChanceBest(rival));
        }

        double count = Belief(arm).Count;
        return (others + SquareOver(own, ChanceBest(arm))) / (count * count);
    }

    [MethodImpl(Lanes.Inline)]
    private static double SquareOver(double overlap, double chance) => chance > 0 ? overlap / chance * overlap : 0;

    [MethodImpl(Lanes.Inline)]
    private double Quantity(int quantity) => posterior[posteriorStart + quantity * size + Index];

    /// <summary>The leader's regret plus each gap, so that tied means have the very same regret.</summary>
    [MethodImpl(Lanes.Inline)]
    private void FindRegrets()
    {
        double[] means = Means, regrets = Regrets;
        int leader = 0;
        for (int arm = 1; arm < means.Length; arm++)
            leader = means[arm] > means[leader] ? arm : leader;
        var (best, least) = (means[leader], Quantity(leader));
        for (int arm = 0; arm < means.Length; arm++)
            regrets[arm] = Ties.Tied(means[arm], best) ? least : least + (best - means[arm]);
    }

    [MethodImpl(Lanes.Hot)]
    private void MoveToRowOf(int index)
    {
        int rest = index;
        for (int arm = 0; arm < slices.Length; arm++)
        {
            rowStart = index - rest;
            (Wins[arm], rest) = Math.DivRem(rest, Block.Strides[arm]);
            Means[arm] = slices[arm].Means[Wins[arm]];
        }
    }
}
