using System.Numerics.Tensors;
using MathNet.Numerics.RootFinding;
using R2Bandit.Beliefs;

namespace R2Bandit.Policies;

/// <summary>
/// Fills a batch by the horizon index. Each pull that is planned for an arm adds to its count and so lowers its index.
/// The batch is full at the level to which that brings every arm in use; the other arms' indices are below it.
/// </summary>
internal sealed class BatchFilling
{
    // The search ends when its two fillings differ by this part of the batch. The error between them is its square.
    private const double CloseEnough = 0.01, Precision = 1e-6;

    // Tuned, on the horizon and batch studies in bench/, where 2 and 3 do equally well and 1 a little worse. A
    // planned pull counts for more than one, since it is made even if those before it have settled the matter.
    private const double PlannedWeight = 2;

    private readonly Belief[] arms;
    private readonly int batch;
    private readonly int rounds;

    // The fillings at two levels, of which one overfills the batch and one falls short.
    private double[] more;
    private double[] fewer;

    private BatchFilling(Belief[] arms, int batch, int rounds)
    {
        // A batch's rewards are of use only after it, so it counts as one round.
        (this.arms, this.batch, this.rounds) = (arms, batch, rounds - batch + 1);
        (more, fewer) = ([.. arms.Select(_ => (double)batch)], new double[arms.Length]);
    }

    /// <summary>The rounds left include the batch, which they may cut short.</summary>
    public static void Allocate(ReadOnlySpan<Belief> arms, int batch, int rounds, Span<double> allocation) =>
        new BatchFilling([.. arms], Math.Min(batch, rounds), rounds).Fill(allocation);

    private void Fill(Span<double> allocation)
    {
        double low = arms.Max(arm => Index(arm, batch)), high = arms.Max(arm => Index(arm, 0));
        more = PullsAt(low);
        while (more.Sum() - fewer.Sum() > CloseEnough * batch && more.Sum() > batch && high > Math.BitIncrement(low))
        {
            double level = (low + high) / 2;
            double[] pulls = PullsAt(level);
            if (pulls.Sum() >= batch)
                (low, more) = (level, pulls);
            else
                (high, fewer) = (level, pulls);
        }

        // An arm whose index does not fall, as a known arm's, jumps between the two, and so takes what is left.
        double weight = (batch - fewer.Sum()) / (more.Sum() - fewer.Sum());
        TensorPrimitives.Lerp<double>(fewer, more, weight, allocation);
        TensorPrimitives.Divide(allocation, TensorPrimitives.Sum<double>(allocation), allocation);
    }

    private double[] PullsAt(double level)
    {
        double[] pulls = new double[arms.Length];
        for (int arm = 0; arm < arms.Length; arm++)
            pulls[arm] = PullsAt(level, arms[arm], fewer[arm], more[arm]);
        return pulls;
    }

    /// <summary>The pulls, between two bounds, that bring an arm's index down to the level.</summary>
    private double PullsAt(double level, Belief arm, double least, double most)
    {
        if (most - least <= Precision * batch || Surplus(most) >= 0)
            return most;
        if (Surplus(least) <= 0)
            return least;
        Brent.TryFindRoot(part => Surplus(part * batch), least / batch, most / batch, Precision, 40, out double root);
        return Math.Clamp(root * batch, least, most);

        double Surplus(double planned) =>
            Ties.Difference(Index(arm, planned), level) / Math.Max(level - arm.Mean, double.Epsilon);
    }

    private double Index(in Belief arm, double planned) =>
        HorizonIndex.Approximate(arm.Family.Sharpen(arm, PlannedWeight * planned), rounds);
}
