using System.Numerics.Tensors;
using static R2Bandit.Lattice.RowArithmetic;

namespace R2Bandit.Lattice;

/// <summary>
/// The beliefs that share each arm's number of pulls, one for each combination of wins, with the last arm's wins
/// running fastest. A quantity over a block is one number for each belief; several are laid end to end.
/// </summary>
internal sealed class BeliefBlock
{
    public BeliefBlock(ArmAxis[] axes, int[] pulls)
    {
        (Axes, Pulls, Total, Strides) = (axes, pulls, pulls.Sum(), new int[axes.Length]);
        for (int arm = axes.Length - 1; arm >= 0; arm--)
            (Strides[arm], Size) = (Size, checked(Size * Width(arm)));
    }

    public ArmAxis[] Axes { get; }

    public int[] Pulls { get; }

    /// <summary>The pulls of all arms together.</summary>
    public int Total { get; }

    /// <summary>How far apart two beliefs lie that differ by one win of the arm.</summary>
    public int[] Strides { get; }

    public int Size { get; } = 1;

    public int Arms => Axes.Length;

    public int Width(int arm) => Axes[arm].Width(Pulls[arm]);

    public bool IsKnown(int arm) => Axes[arm].IsKnownAfter(Pulls[arm]);

    public ArmSlice Slice(int arm) => Axes[arm].Slice(Pulls[arm]);

    /// <summary>Completes two arms' shares over a block from the first arm's.</summary>
    public void GiveRestToSecondArm(Span<double> shares) =>
        TensorPrimitives.Subtract(1, shares[..Size], shares[Size..]);

    /// <summary>The pulls of the block that lies some pulls of one arm further on, or back.</summary>
    public int[] Moved(int arm, int steps)
    {
        int[] moved = [.. Pulls];
        moved[arm] += steps;
        return moved;
    }

    /// <summary>The pulls without those of arms that are known from the start, which change no belief.</summary>
    public int[] InformativePulls() => [.. Pulls.Select((pulls, arm) => Axes[arm].Prior.IsKnown ? 0 : pulls)];

    /// <summary>Where a belief lies, after a loss of the arm, in the block one pull further on.</summary>
    public int AfterLoss(int arm, int index) => index + index / (Width(arm) * Strides[arm]) * Strides[arm];

    /// <summary>The expected value here of quantities over the block one pull of the arm further on.</summary>
    [MethodImpl(Lanes.Hot)]
    public void Expect(int arm, ReadOnlySpan<double> next, Span<double> here)
    {
        var (means, misses) = Slice(arm).Chances;
        int stride = Strides[arm];
        int run = Width(arm) * stride;
        for (int from = 0, to = 0; to < here.Length; from += run + stride, to += run)
        {
            var lost = next.Slice(from, run);
            var won = next.Slice(from + stride, run);
            if (stride == 1)
                Blend(new Varying(misses), lost, new Varying(means), won, here.Slice(to, run));
            for (int wins = 0, at = 0; stride > 1 && at < run; wins++, at += stride)
            {
                Constant miss = new(misses[wins]), mean = new(means[wins]);
                Blend(miss, lost[at..], mean, won[at..], here.Slice(to + at, stride));
            }
        }
    }

    /// <summary>
    /// Adds the probability that leaves this block by a pull of the arm to the block where it arrives.
    /// </summary>
    /// <param name="arm">The arm that is pulled.</param>
    /// <param name="leaving">For each belief, the probability of being there and pulling the arm.</param>
    /// <param name="chances">The chances of a win and of a loss, by the arm's wins so far.</param>
    /// <param name="next">The probabilities in the block one pull further on.</param>
    [MethodImpl(Lanes.Hot)]
    public void PushForward(int arm, ReadOnlySpan<double> leaving, (double[], double[]) chances, Span<double> next)
    {
        var (means, misses) = chances;
        var one = new Constant(1);
        int stride = Strides[arm];
        int run = Width(arm) * stride;
        for (int from = 0, to = 0; from < leaving.Length; from += run, to += run + stride)
        {
            var source = leaving.Slice(from, run);
            var lost = next.Slice(to, run);
            var won = next.Slice(to + stride, run);
            if (stride == 1)
            {
                Blend(one, lost, new Varying(misses), source, lost);
                Blend(one, won, new Varying(means), source, won);
            }

            for (int wins = 0, at = 0; stride > 1 && at < run; wins++, at += stride)
            {
                Blend(one, lost[at..], new Constant(misses[wins]), source[at..], lost.Slice(at, stride));
                Blend(one, won[at..], new Constant(means[wins]), source[at..], won.Slice(at, stride));
            }
        }
    }

    /// <summary>The sum of a quantity over the block, plain and with weights that go by one arm's wins.</summary>
    [MethodImpl(Lanes.Hot)]
    public (double Plain, double Weighted) Sums(int arm, ReadOnlySpan<double> quantity, double[] weights)
    {
        var (stride, width) = (Strides[arm], Width(arm));
        int length = stride == 1 ? width : stride;
        double plain = 0, weighted = 0;
        for (int at = 0, wins = 0; at < quantity.Length; at += length, wins = wins + 1 < width ? wins + 1 : 0)
        {
            var row = quantity.Slice(at, length);
            var sums = stride == 1
                ? RowArithmetic.Sums(row, new Varying(weights)) : RowArithmetic.Sums(row, new Constant(weights[wins]));
            (plain, weighted) = (plain + sums.Plain, weighted + sums.Weighted);
        }

        return (plain, weighted);
    }
}
