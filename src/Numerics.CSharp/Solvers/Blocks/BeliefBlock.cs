using System.Numerics;
using System.Runtime.CompilerServices;

namespace R2Bandit;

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
        var slice = Slice(arm);
        int stride = Strides[arm];
        int run = Width(arm) * stride;
        for (int from = 0, to = 0; to < here.Length; from += run + stride, to += run)
        {
            var lost = next.Slice(from, run);
            var won = next.Slice(from + stride, run);
            if (stride == 1)
                Blend(slice.Misses, lost, slice.Means, won, here.Slice(to, run));
            for (int wins = 0, at = 0; stride > 1 && at < run; wins++, at += stride)
                Blend(slice.Misses[wins], lost[at..], slice.Means[wins], won[at..], here.Slice(to + at, stride));
        }
    }

    /// <summary>Adds the probability that leaves this block by a pull of the arm to the block where it arrives.</summary>
    /// <param name="arm">The arm that is pulled.</param>
    /// <param name="leaving">For each belief, the probability of being there and pulling the arm.</param>
    /// <param name="chances">The chances of a win and of a loss, by the arm's wins so far.</param>
    /// <param name="next">The probabilities in the block one pull further on.</param>
    [MethodImpl(Lanes.Hot)]
    public void Spread(int arm, ReadOnlySpan<double> leaving, (double[], double[]) chances, Span<double> next)
    {
        var (means, misses) = chances;
        int stride = Strides[arm];
        int run = Width(arm) * stride;
        for (int from = 0, to = 0; from < leaving.Length; from += run, to += run + stride)
        {
            var source = leaving.Slice(from, run);
            var lost = next.Slice(to, run);
            var won = next.Slice(to + stride, run);
            if (stride == 1)
            {
                AddProducts(misses, source, lost);
                AddProducts(means, source, won);
            }

            for (int wins = 0, at = 0; stride > 1 && at < run; wins++, at += stride)
            {
                Blend(1, lost[at..], misses[wins], source[at..], lost.Slice(at, stride));
                Blend(1, won[at..], means[wins], source[at..], won.Slice(at, stride));
            }
        }
    }

    // Rows are short, so these loops are inlined: calls to TensorPrimitives would cost more than the arithmetic.
    [MethodImpl(Lanes.Inline)]
    private static void Blend(double a, ReadOnlySpan<double> x, double b, ReadOnlySpan<double> y, Span<double> sum)
    {
        int i = 0;
        for (; i <= sum.Length - Vector<double>.Count; i += Vector<double>.Count)
            (a * Vector.Create(x[i..]) + b * Vector.Create(y[i..])).CopyTo(sum[i..]);
        for (; i < sum.Length; i++)
            sum[i] = a * x[i] + b * y[i];
    }

    [MethodImpl(Lanes.Inline)]
    private static void Blend(
        ReadOnlySpan<double> a, ReadOnlySpan<double> x, ReadOnlySpan<double> b, ReadOnlySpan<double> y,
        Span<double> sum)
    {
        int i = 0;
        for (; i <= sum.Length - Vector<double>.Count; i += Vector<double>.Count)
        {
            var first = Vector.Create(a[i..]) * Vector.Create(x[i..]);
            (first + Vector.Create(b[i..]) * Vector.Create(y[i..])).CopyTo(sum[i..]);
        }

        for (; i < sum.Length; i++)
            sum[i] = a[i] * x[i] + b[i] * y[i];
    }

    [MethodImpl(Lanes.Inline)]
    private static void AddProducts(ReadOnlySpan<double> a, ReadOnlySpan<double> x, Span<double> sum)
    {
        int i = 0;
        for (; i <= sum.Length - Vector<double>.Count; i += Vector<double>.Count)
            (Vector.Create<double>(sum[i..]) + Vector.Create(a[i..]) * Vector.Create(x[i..])).CopyTo(sum[i..]);
        for (; i < sum.Length; i++)
            sum[i] += a[i] * x[i];
    }
}
