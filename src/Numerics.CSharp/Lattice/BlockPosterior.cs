using R2Bandit.Beliefs;

namespace R2Bandit.Lattice;

/// <summary>
/// The posterior over a block, as quantities laid end to end: each arm's regret, each arm's chance of being best,
/// and for each pair the overlap −n_k·Cov(θ_k, 1{j is best}), which is symmetric in j and k. All are martingales and
/// none is negative, so a few blocks are integrated and the rest follow by averaging, without losing a digit.
/// </summary>
internal static class BlockPosterior
{
    private const int BeliefsPerTask = 64;

    public static int Quantities(PosteriorDetail detail, int arms) =>
        detail == PosteriorDetail.Overlaps ? 2 * arms + arms * (arms - 1) / 2 : (int)detail * arms;

    public static int ChanceOf(int arm, int arms) => arms + arm;

    public static int OverlapOf(int one, int other, int arms) =>
        2 * arms + (one > other ? one * (one - 1) / 2 + other : other * (other - 1) / 2 + one);

    /// <summary>Computes the posterior at every belief of a block from scratch.</summary>
    public static void Compute(BeliefBlock block, PosteriorDetail detail, ArraySegment<double> into, RunControl run)
    {
        if (block.Arms == 2 && !block.IsKnown(0) && !block.IsKnown(1))
        {
            double[] posterior = new double[Quantities(PosteriorDetail.Chances, 2) * block.Size];
            new BlockPairPosterior(block.Axes[0].Prior, block.Axes[1].Prior).Write(block, posterior);
            posterior.AsSpan(0, Quantities(detail, 2) * block.Size).CopyTo(into);
            return;
        }

        if (detail == PosteriorDetail.Regrets && BlockRegrets.TryWrite(block, into, run))
            return;
        run.For((block.Size + BeliefsPerTask - 1) / BeliefsPerTask, task => Integrate(block, detail, into, task));
    }

    private static void Integrate(BeliefBlock block, PosteriorDetail detail, Span<double> into, int task)
    {
        var at = new BlockCursor(block);
        double[] quantities = new double[Quantities(detail, block.Arms) + block.Arms];
        for (int index = task * BeliefsPerTask; index < Math.Min(block.Size, (task + 1) * BeliefsPerTask); index++)
        {
            at.MoveTo(index);
            Write(at.Beliefs(), detail, quantities);
            for (int quantity = 0; quantity < Quantities(detail, block.Arms); quantity++)
                into[quantity * block.Size + index] = quantities[quantity];
        }
    }

    private static void Write(ReadOnlySpan<Belief> arms, PosteriorDetail detail, Span<double> quantities)
    {
        if (detail != PosteriorDetail.Overlaps)
        {
            Posterior.Write(arms, quantities.Slice(arms.Length, arms.Length), quantities[..arms.Length], []);
            return;
        }

        var summary = Posterior.Summarize(arms);
        summary.Regrets.CopyTo(quantities);
        summary.Chances.CopyTo(quantities[arms.Length..]);
        for (int one = 1; one < arms.Length; one++)
        {
            for (int other = 0; other < one; other++)
            {
                var (arm, best) = arms[one].IsKnown ? (other, one) : (one, other);
                quantities[OverlapOf(one, other, arms.Length)] =
                    arms[arm].IsKnown ? 0 : -arms[arm].Count * summary.Covariance(arm, best);
            }
        }
    }
}
