using System.Buffers;
using System.Numerics.Tensors;
using R2Bandit.Beliefs;
using R2Bandit.Lattice;

namespace R2Bandit.Methods.Optimum;

/// <summary>
/// The known-horizon optimum over every belief of the unknown arms. A known arm teaches nothing, so its pulls can
/// all come last: it is the choice to retire, for its mean in every round that is left.
/// </summary>
internal sealed class DenseOptimum : IAllocator
{
    /// <summary>
    /// The optimal choices at a belief are one byte: a bit for each unknown arm, and one for retiring.
    /// </summary>
    public const int MostUnknownArms = 7;

    private const int Retire = 1 << MostUnknownArms;

    private readonly Dictionary<int[], byte[]> choices = new(Sequences<int>.Equality);
    private readonly Belief[] priors;
    private readonly int[] unknown;
    private readonly int[] bestKnown;
    private readonly ArmAxis[] axes;
    private readonly int horizon;

    public DenseOptimum(Belief[] priors, int horizon)
    {
        (this.priors, this.horizon) = (priors, horizon);
        var arms = Enumerable.Range(0, priors.Length).ToLookup(arm => priors[arm].IsKnown);
        unknown = [.. arms[false]];
        RetirementReward = arms[true].Select(arm => priors[arm].Mean).DefaultIfEmpty(double.NegativeInfinity).Max();
        bestKnown = [.. arms[true].Where(arm => Ties.IsBestKnown(priors[arm], RetirementReward))];
        axes = [.. unknown.Select(arm => new ArmAxis(priors[arm], horizon))];
    }

    private double RetirementReward { get; }

    /// <summary>
    /// Returns the greatest expected total reward. Keeps the choices everywhere, or at the prior alone.
    /// </summary>
    public double Solve(bool keepsAllChoices, RunControl run)
    {
        double[][] storage = BlockLayer.NewStorage(SimplexSize.Layer(2 * axes.Length, horizon - 1));
        BlockLayer? next = null;
        for (int total = horizon - 1; total >= 0; total--)
        {
            run.Checkpoint(1 - Math.Pow((total + 1.0) / horizon, 2 * axes.Length));
            var layer = new BlockLayer(axes, total, 1, storage[total % 2]);
            foreach (var block in keepsAllChoices || total == 0 ? layer.Blocks : [])
                choices[block.Pulls] = new byte[block.Size];
            run.For(layer.Blocks.Count, at => Solve(layer.Blocks[at], horizon - total, next, layer[at]));
            next = layer;
        }

        return next![0][0];
    }

    public void Allocate(ReadOnlySpan<Belief> arms, Span<double> allocation)
    {
        ArmSet.RequireCount(arms.Length, priors.Length);
        int chosen = ChoicesAt(arms);
        allocation.Clear();
        for (int axis = 0; axis < axes.Length; axis++)
            allocation[unknown[axis]] = (chosen >> axis) & 1;
        foreach (int arm in bestKnown)
            allocation[arm] = chosen / Retire;
        TensorPrimitives.Divide(allocation, TensorPrimitives.Sum(allocation), allocation);
    }

    private int ChoicesAt(ReadOnlySpan<Belief> arms)
    {
        var beliefs = new Belief[unknown.Length];
        for (int axis = 0; axis < axes.Length; axis++)
            beliefs[axis] = arms[unknown[axis]];
        var (pulls, index) = LatticeAddress.Of(axes, beliefs, horizon);

        long retired = 0;
        for (int arm = 0; arm < arms.Length; arm++)
            retired += priors[arm].IsKnown ? Math.Max(0, arms[arm].Pulls - priors[arm].Pulls) : 0;
        LatticeAddress.RequireRoundsLeft(pulls.Sum() + retired, horizon);
        int chosen = choices[pulls][index];

        // Fewer rounds make exploring worth less, so whoever was right to retire is right to stay retired.
        return retired == 0 ? chosen
            : chosen >= Retire ? Retire
            : throw new BanditInputException(
                "'optimal' has no plan after a pull of a known arm that it would not have made. Solve it again from "
                + "the present beliefs, for the rounds that are left.");
    }

    private void Solve(BeliefBlock block, int rounds, BlockLayer? next, Span<double> best)
    {
        double[] totals = ArrayPool<double>.Shared.Rent(block.Arms * block.Size);
        best.Fill(rounds * RetirementReward);
        for (int arm = 0; arm < block.Arms; arm++)
        {
            var total = totals.AsSpan(arm * block.Size, block.Size);
            if (next is null)
                total.Clear();
            else
                block.Expect(arm, next[block.Moved(arm, 1)], total);
            AddMeans(block, arm, total);
            TensorPrimitives.Max(best, total, best);
        }

        if (choices.TryGetValue(block.Pulls, out byte[]? chosen))
            Choose(totals, rounds * RetirementReward, best, chosen);
        ArrayPool<double>.Shared.Return(totals);
    }

    [MethodImpl(Lanes.Hot)]
    private static void AddMeans(BeliefBlock block, int arm, Span<double> totals)
    {
        double[] means = block.Slice(arm).Means;
        int stride = block.Strides[arm];
        for (int start = 0; start < totals.Length; start += means.Length * stride)
        {
            var run = totals.Slice(start, means.Length * stride);
            if (stride == 1)
                TensorPrimitives.Add(run, means, run);
            for (int wins = 0; stride > 1 && wins < means.Length; wins++)
                TensorPrimitives.Add(run.Slice(wins * stride, stride), means[wins], run.Slice(wins * stride, stride));
        }
    }

    [MethodImpl(Lanes.Hot)]
    private void Choose(double[] totals, double retired, ReadOnlySpan<double> best, byte[] chosen)
    {
        for (int index = 0; index < chosen.Length; index++)
        {
            int bits = Ties.Tied(retired, best[index]) ? Retire : 0;
            for (int axis = 0; axis < axes.Length; axis++)
                bits |= Ties.Tied(totals[axis * chosen.Length + index], best[index]) ? 1 << axis : 0;
            chosen[index] = (byte)bits;
        }
    }
}
