using System.Buffers;
using System.Runtime.InteropServices;
using R2Bandit.Lattice;
using R2Bandit.Policies;

namespace R2Bandit.Methods.General;

/// <summary>Sweeps the general lattice from the last layer of pulls back to the prior.</summary>
internal sealed class GeneralSweep(GeneralProblem problem, int truncation)
{
    private readonly ArmAxis[] axes = problem.Axes(truncation);

    /// <summary>The last stage's allocations in the rounds that the problem keeps.</summary>
    public ShareTable Shares { get; } = new(problem.Axes(truncation), problem.KeptRounds);

    /// <summary>The last stage's value at the prior.</summary>
    public double Value { get; private set; }

    /// <summary>The benefits at the prior that the last stage's allocation answers, up to a constant.</summary>
    public double[] Benefits { get; private set; } = new double[problem.Arms];

    /// <summary>
    /// If the value is infinite, a reachable belief with the fewest pulls at which the policy is stuck.
    /// </summary>
    public Belief[]? StuckAt { get; private set; }

    public void Run(RunControl run)
    {
        double[] sizes = problem.LayerSizes(truncation);
        double[][] storage = BlockLayer.NewStorage(sizes.Max() * problem.Quantities);
        var (done, all) = (0.0, sizes.Sum());
        BlockLayer? next = null;
        for (int total = sizes.Length - 1; total >= 0; total--)
        {
            run.Checkpoint(done / all);
            var layer = new BlockLayer(axes, total, problem.Quantities, storage[total % 2]);
            foreach (var block in layer.Blocks)
            {
                Shares.Reserve(block);
                if (Deeper(block) < 0)
                    BlockPosterior.Compute(block, problem.Detail, layer[block.Pulls], run);
            }

            run.For(layer.Blocks.Count, at => Solve(layer.Blocks[at], layer[at], next!, run));
            (next, done) = (layer, done + sizes[total]);
        }

        Value = next![0][problem.Quantities - 2];
        StuckAt = double.IsFinite(Value) ? null : StuckBelief.Decode(axes, Witnesses(next[0])[0]);
    }

    /// <summary>
    /// An arm that is still unknown after one more pull, so that the posterior is a martingale; or −1.
    /// </summary>
    private static int Deeper(BeliefBlock block)
    {
        for (int arm = 0; arm < block.Arms; arm++)
        {
            if (block.Pulls[arm] + 1 < block.Axes[arm].Depth)
                return arm;
        }

        return -1;
    }

    private void Solve(BeliefBlock block, ArraySegment<double> here, BlockLayer next, RunControl run)
    {
        int[] unknown = [.. Enumerable.Range(0, block.Arms).Where(arm => !block.IsKnown(arm))];
        int posterior = problem.PosteriorQuantities;
        if (unknown.Length == 0)
        {
            Finish(block, here);
            return;
        }

        int perArm = problem.Stages * block.Size;
        double[] futures = ArrayPool<double>.Shared.Rent(unknown.Length * perArm + Lanes.Most);
        var following = new ArraySegment<double>[block.Arms];
        foreach (var (position, arm) in unknown.Index())
        {
            following[arm] = next[block.Moved(arm, 1)];
            int values = posterior * (following[arm].Count / problem.Quantities);
            block.Expect(arm, following[arm].AsSpan(values), futures.AsSpan(position * perArm, perArm));
        }

        if (Deeper(block) is >= 0 and var deeper)
            block.Expect(deeper, following[deeper], here.AsSpan(0, posterior * block.Size));

        // R2 is never stuck, so the last quantity is free to take what a vector writes past the values.
        if (problem.IsPlainR2 && block.Size >= Lanes.Most && Shares.Of(block) is null)
            Lanes.Run(run.Width, new BlockOptimum(block, here, futures, here[(posterior * block.Size)..]));
        else
            Visit(new BlockCursor(block, here), unknown, futures, here, following, run.Cancellation);
        ArrayPool<double>.Shared.Return(futures);
    }

    /// <summary>With nothing left to learn the value is 0, and a policy that minimises pulls the best arm.</summary>
    private void Finish(BeliefBlock block, ArraySegment<double> here)
    {
        here.AsSpan(problem.PosteriorQuantities * block.Size).Clear();
        if (Shares.Of(block) is not { } kept)
            return;
        var at = new BlockCursor(block, here);
        var choose = (problem is { Stages: 1, Base: { } policy } ? policy : LatticePolicy.Greedy).Bind(at);
        double[] shares = new double[block.Arms];
        for (int index = 0; index < block.Size; index++)
        {
            at.MoveTo(index);
            choose(shares);
            at.Scatter(shares, kept);
        }
    }

    [MethodImpl(Lanes.Hot)]
    private void Visit(
        BlockCursor at, int[] unknown, double[] futures, Span<double> here, ArraySegment<double>[] following,
        CancellationToken cancellation)
    {
        var (size, stages, guards) = (at.Block.Size, problem.Stages, problem.Guards);
        var step = new BellmanStep(at.Regrets, unknown, problem.Power);
        var choose = problem.Base?.Bind(at);
        double[]? kept = Shares.Of(at.Block);
        var values = here[(problem.PosteriorQuantities * size)..];
        for (int index = 0; index < size; index++)
        {
            cancellation.ThrowIfCancellationRequested();
            at.MoveTo(index);
            double value = 0;
            for (int stage = 0; stage < stages; stage++)
            {
                if (stage == 0)
                    choose?.Invoke(step.Shares);
                else if (stage > 1 || choose is not null)
                    step.Improve(value);
                if (guards[stage] > 0)
                    GuardedAllocator.Mix(guards[stage], at.Chances(), step.Shares);
                for (int position = 0; position < unknown.Length; position++)
                    step.Futures[unknown[position]] = futures[(position * stages + stage) * size + index];
                values[stage * size + index] = value = stage == 0 && choose is null ? step.Optimize() : step.Evaluate();
            }

            if (double.IsInfinity(value))
                Witnesses(here)[index] = FirstWitness(at, step, following);
            if (kept is not null)
                at.Scatter(step.Shares, kept);
        }

        if (at.Block.Total == 0)
            Benefits = step.Benefits.ToArray();
    }

    /// <summary>The least stuck belief that the policy's next beliefs lead to, or else this one.</summary>
    [MethodImpl(Lanes.Hot)]
    private long FirstWitness(BlockCursor at, BellmanStep step, ArraySegment<double>[] following)
    {
        long first = long.MaxValue;
        for (int arm = 0; arm < following.Length; arm++)
        {
            if (following[arm].Count == 0 || step.Shares[arm] == 0)
                continue;
            var witnesses = Witnesses(following[arm]);
            var values = following[arm].AsSpan()[^(2 * witnesses.Length)..];
            int lost = at.Block.AfterLoss(arm, at.Index);
            foreach (int index in (ReadOnlySpan<int>)[lost, lost + at.Block.Strides[arm]])
                first = double.IsInfinity(values[index]) ? Math.Min(first, witnesses[index]) : first;
        }

        return first < long.MaxValue ? first : StuckBelief.Encode(at);
    }

    /// <summary>The last quantity of a block. It is written only where the value before it is infinite.</summary>
    private Span<long> Witnesses(Span<double> block) =>
        MemoryMarshal.Cast<double, long>(block[^(block.Length / problem.Quantities)..]);
}
