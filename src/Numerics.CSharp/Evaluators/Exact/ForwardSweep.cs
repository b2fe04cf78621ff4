using System.Buffers;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;

namespace R2Bandit;

/// <summary>
/// Pushes probability through the lattice, one round at a time. A layer holds, for each belief and arm, the
/// probability of being at that belief and pulling that arm. Each block gathers from those before it, and the blocks'
/// sums are added in a fixed order, so the result does not depend on the threads.
/// </summary>
internal sealed class ForwardSweep(ArmAxis[] axes, LatticePolicy policy, IPosteriorSource? posterior, CurveTally tally)
{
    /// <summary>A belief this unlikely is dropped. All of them together stay far below the rounding of a curve.</summary>
    public const double Unreached = 1e-27;

    public void Run(int counters, int horizon, RunControl run)
    {
        double[][] storage = BlockLayer.NewStorage(SimplexSize.Layer(counters, horizon - 1) * axes.Length);
        Round? before = null;
        for (int played = 0; played < horizon; played++)
        {
            run.Checkpoint(Math.Pow((double)played / horizon, counters));
            posterior?.StartRound(played, run);
            var layer = new BlockLayer(axes, played, axes.Length, storage[played % 2]);
            var round = new Round(layer, new BlockSums?[layer.Blocks.Count]);
            run.For(layer.Blocks.Count, at => round.Sums[at] = Play(layer.Blocks[at], before, layer[at], run));
            tally.AddRound(round.Sums.OfType<BlockSums>());
            before = round;
        }
    }

    private BlockSums? Play(BeliefBlock block, Round? before, Span<double> flows, RunControl run)
    {
        double[] scratch = ArrayPool<double>.Shared.Rent((1 + (posterior?.Quantities ?? 0)) * block.Size);
        var chances = scratch.AsSpan(0, block.Size);
        BlockSums? sums = null;
        if (Gather(block, before, chances))
        {
            var known = new ArraySegment<double>(scratch)[block.Size..];
            posterior?.Fill(block, known);
            sums = Choose(new BlockCursor(block, known), chances, flows, run.Cancellation);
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
                source.Spread(arm, leaving, tally.WinChances(source, arm), chances);
            else
                TensorPrimitives.Add(chances, leaving, chances);
            isReached = true;
        }

        return isReached;
    }

    [MethodImpl(Lanes.Hot)]
    private BlockSums Choose(BlockCursor at, ReadOnlySpan<double> chances, Span<double> flows, CancellationToken cancellation)
    {
        var choose = policy.Bind(at);
        var sums = tally.NewSums(at.Block);
        double[] shares = new double[axes.Length];
        flows.Clear();
        for (int index = 0; index < chances.Length; index++)
        {
            if (chances[index] < Unreached)
                continue;
            cancellation.ThrowIfCancellationRequested();
            at.MoveTo(index);
            choose(shares);
            for (int arm = 0; arm < shares.Length; arm++)
                flows[arm * chances.Length + index] = shares[arm] *= chances[index];
            sums.Add(at, shares);
        }

        return sums;
    }

    /// <summary>A layer, and the sums of each block that was reached. The other blocks' flows are never written.</summary>
    private sealed record Round(BlockLayer Layer, BlockSums?[] Sums);
}
