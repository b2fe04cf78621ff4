using System.Collections.Concurrent;
using R2Bandit.Beliefs;
using R2Bandit.Lattice;

namespace R2Bandit.Evaluators;

/// <summary>
/// The posterior for a forward sweep of arms that are not all known. It is integrated once, on the block where every
/// unknown arm has all the pulls that the horizon allows, and each round's blocks are averages of that one.
/// </summary>
internal sealed class AveragedPosterior : IPosteriorSource
{
    private readonly ConcurrentDictionary<int[], double[]> blocks = new(Sequences<int>.Equality);
    private readonly int[] unknown;
    private readonly Patch deepest;

    public AveragedPosterior(ArmAxis[] axes, PosteriorDetail detail, int horizon, RunControl run)
    {
        unknown = [.. Enumerable.Range(0, axes.Length).Where(arm => !axes[arm].Prior.IsKnown)];
        Quantities = BlockPosterior.Quantities(detail, axes.Length);
        var block = new BeliefBlock(axes, [.. axes.Select(axis => axis.Prior.IsKnown ? 0 : horizon - 1)]);
        deepest = new Patch(block, new double[Quantities * block.Size], Quantities);
        BlockPosterior.Compute(block, detail, deepest.Values, run);
    }

    public int Quantities { get; }

    public void StartRound(int played, RunControl run)
    {
        // Known arms take any pulls that are left over, so beside them the earlier rounds' blocks stay in use.
        if (unknown.Length == deepest.Block.Arms)
            blocks.Clear();
        var start = deepest.Copy();
        foreach (int arm in unknown)
            start.Shrink(arm, played);
        run.For(unknown.Length == 1 ? 1 : played + 1, left =>
        {
            var patch = start.Copy();
            patch.Shrink(unknown[0], played - left);
            Partition(patch, 1, left);
        });
    }

    public void Fill(BeliefBlock block, Span<double> posterior) =>
        blocks[block.InformativePulls()].AsSpan(0, Quantities * block.Size).CopyTo(posterior);

    /// <summary>
    /// Keeps the block of every way to share the pulls that are left among the arms from a position on.
    /// </summary>
    private void Partition(Patch patch, int position, int left)
    {
        if (position == unknown.Length)
        {
            blocks[patch.Block.Pulls] = patch.Values;
            return;
        }

        foreach (int arm in unknown[position..])
            patch.Shrink(arm, left);
        int fewest = position == unknown.Length - 1 ? left : 0;
        for (int pulls = left; pulls >= fewest; pulls--)
        {
            patch.Shrink(unknown[position], pulls);
            Partition(patch.Copy(), position + 1, left - pulls);
        }
    }

    /// <summary>The posterior over one block, which is averaged in place to blocks with fewer pulls.</summary>
    private sealed class Patch(BeliefBlock block, double[] values, int quantities)
    {
        public BeliefBlock Block { get; private set; } = block;

        public double[] Values { get; } = values;

        public Patch Copy() => new(Block, Values[..(quantities * Block.Size)], quantities);

        public void Shrink(int arm, int pulls)
        {
            while (Block.Pulls[arm] > pulls)
            {
                Block = new BeliefBlock(Block.Axes, Block.Moved(arm, -1));
                Block.Expect(arm, Values, Values.AsSpan(0, quantities * Block.Size));
            }
        }
    }
}
