using System.Buffers;
using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using R2Bandit.Lattice;
using R2Bandit.Mathematics;

namespace R2Bandit.Evaluators;

/// <summary>
/// Pushes probability through the lattice, one round at a time. A layer holds, for each belief and arm, the
/// probability of being at that belief and pulling that arm. Each block gathers from those before it, and the blocks'
/// sums are added in a fixed order, so the result does not depend on the threads.
/// </summary>
internal sealed class ForwardSweep(ArmAxis[] axes, BlockPlayer player, IPosteriorSource? posterior, CurveTally tally)
{
    /// <summary>
    /// A belief this unlikely is dropped. All of them together stay far below the rounding of a curve.
    /// </summary>
    public const double Unreached = 1e-27;

    /// <summary>Returns the conclusions, if an ending is given to draw them.</summary>
    public Conclusions? Run(int counters, int horizon, BlockEnding? ending, RunControl run)
    {
        double[][] storage = BlockLayer.NewStorage(SimplexSize.Layer(counters, horizon - 1) * axes.Length);
        Round? before = null;
        for (int played = 0; played < horizon; played++)
        {
            run.Checkpoint(Math.Pow((double)played / horizon, counters));
            posterior?.StartRound(played, run);
            var layer = new BlockLayer(axes, played, axes.Length, storage[played % 2]);
            var round = new Round(layer, new BlockSums?[layer.Blocks.Count]);
            run.For(layer.Blocks.Count, at => round.Sums[at] = Play(layer.Blocks[at], before, layer[at]));
            tally.AddRound(round.Sums.OfType<BlockSums>());
            before = round;
        }

        return ending is null ? null
            : SimplexSize.Layer(axes.Length, horizon) * axes.Length > Limits.LastBlocks ? ending.Layout.Unknown()
            : Conclude(new BlockLayer(axes, horizon, 0, []).Blocks, before, ending, run);
    }

    private Conclusions Conclude(IReadOnlyList<BeliefBlock> blocks, Round? before, BlockEnding ending, RunControl run)
    {
        var sums = new double[]?[blocks.Count];
        run.For(blocks.Count, at =>
        {
            double[] scratch = ArrayPool<double>.Shared.Rent(blocks[at].Size + Lanes.Most);
            var chances = scratch.AsSpan(0, blocks[at].Size);
            if (Gather(blocks[at], before, chances) && DropUnlikely(chances))
                sums[at] = ending.Sum(blocks[at], chances);
            ArrayPool<double>.Shared.Return(scratch);
        });
        double[] total = new double[ending.Layout.Count];
        foreach (double[] part in sums.OfType<double[]>())
            Series.AddScaled(total, 1, part);
        return ending.Layout.Conclude(total);
    }

    private BlockSums? Play(BeliefBlock block, Round? before, Span<double> flows)
    {
        double[] scratch = ArrayPool<double>.Shared.Rent((1 + (posterior?.Quantities ?? 0)) * block.Size + Lanes.Most);
        var chances = scratch.AsSpan(0, block.Size);
        BlockSums? sums = null;
        if (Gather(block, before, chances) && DropUnlikely(chances))
        {
            var quantities = posterior is null ? default : new ArraySegment<double>(scratch)[block.Size..];
            posterior?.Fill(block, quantities);
            player(block, quantities, chances, flows);
            for (int start = 0; start < flows.Length; start += block.Size)
                TensorPrimitives.Multiply(flows.Slice(start, block.Size), chances, flows[start..]);
            sums = tally.Sum(block, flows);
        }

        ArrayPool<double>.Shared.Return(scratch);
        return sums;
    }

    /// <summary>Writes the probability of each belief of the block, unless no probability arrives.</summary>
    private bool Gather(BeliefBlock block, Round? before, Span<double> chances)
    {
        chances.Fill(before is null ? 1 : 0);
        bool isReached = before is null;
        for (int arm = 0; arm < axes.Length; arm++)
        {
            int at = block.Pulls[arm] == 0 ? -1 : before!.Layer.PositionOf(block.Moved(arm, -1));
            if (at < 0 || !(before!.Sums[at]?.Pulls[arm] > 0))
                continue;
            var source = before.Layer.Blocks[at];
            var leaving = before.Layer[at].AsSpan(arm * source.Size, source.Size);
            if (axes[arm].Branches)
                source.PushForward(arm, leaving, tally.WinChances(source, arm), chances);
            else
                TensorPrimitives.Add(chances, leaving, chances);
            isReached = true;
        }

        return isReached;
    }

    /// <summary>Returns whether any belief is left.</summary>
    [MethodImpl(Lanes.Hot)]
    private static bool DropUnlikely(Span<double> chances)
    {
        var vectors = MemoryMarshal.Cast<double, Vector<double>>(chances);
        var left = Vector<double>.Zero;
        foreach (ref var vector in vectors)
            left += vector &= Vector.GreaterThan<double>(vector, new(Unreached));
        double rest = 0;
        foreach (ref double chance in chances[(vectors.Length * Vector<double>.Count)..])
            rest += chance = chance > Unreached ? chance : 0;
        return rest + Vector.Sum(left) > 0;
    }

    /// <summary>
    /// A layer, and the sums of each block that was reached. The other blocks' flows are never written.
    /// </summary>
    private sealed record Round(BlockLayer Layer, BlockSums?[] Sums);
}
