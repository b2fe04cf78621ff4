using System.Collections.Concurrent;
using System.Numerics.Tensors;
using R2Bandit.Mathematics;
using static R2Bandit.Lattice.RowArithmetic;

namespace R2Bandit.Lattice;

/// <summary>
/// The regrets and chances of Beta(a,b) × Beta(c,d) over a block, in closed form. With the overlap
/// h = B(a+c,b+d) / (B(a,b)·B(c,d)) and N = a+b+c+d, turning a loss of an arm into a win moves
/// h·(N−1) / (a·(b+d−1)) of chance to it, and turning a win into a loss moves h·(N−1) / (b·(a+c−1)) away.
/// Each arm's chance is summed from the corner where it is least, so that tiny chances keep their digits.
/// </summary>
internal sealed class BlockPairPosterior(Belief first, Belief second)
{
    private const int Pooled = 2;

    private readonly Belief[] priors =
        [first, second, Belief.FromBeta(first.Alpha + second.Alpha, first.Beta + second.Beta)];

    private readonly ConcurrentDictionary<(int Arm, int Pulls), double[]> logKernels = new();

    /// <summary>
    /// An arm's chance of being best if it has lost all its pulls and the other arm has won all its own.
    /// </summary>
    public double Corner(int arm, int losses, int rivalWins)
    {
        Span<double> chances = stackalloc double[2];
        ReadOnlySpan<Belief> arms = [priors[arm].Observe(losses, 0), priors[1 - arm].Observe(rivalWins, rivalWins)];
        Posterior.Write(arms, chances, [], []);
        return chances[0];
    }

    /// <summary>What one more loss takes from that chance: h/b.</summary>
    public double CornerStep(int arm, int losses, int rivalWins) =>
        Math.Exp(
            LogKernels(arm, losses)[0] + LogKernels(1 - arm, rivalWins)[rivalWins]
            - LogKernels(Pooled, losses + rivalWins)[rivalWins])
        / (priors[arm].Beta + losses);

    public void Write(BeliefBlock block, Span<double> posterior) =>
        Write(block, (Corner(0, block.Pulls[0], block.Pulls[1]), Corner(1, block.Pulls[1], block.Pulls[0])), posterior);

    /// <summary>The same, for a caller that has both arms' corners.</summary>
    public void Write(BeliefBlock block, (double First, double Second) corners, Span<double> posterior)
    {
        int size = block.Size;
        var overlaps = posterior[..size];
        WriteOverlaps(block, overlaps);
        var steps = new Steps(priors[Pooled], block.Total);
        WriteFirstChances(block, steps, corners.First, overlaps, posterior.Slice(2 * size, size));
        WriteSecondChances(block, steps, corners.Second, overlaps, posterior.Slice(3 * size, size));
        WriteRegrets(block, posterior);
    }

    /// <summary>log x^α (1−x)^β / B(α, β) by wins. All share one x, so its powers cancel in the overlap.</summary>
    private double[] LogKernels(int arm, int pulls) => logKernels.GetOrAdd((arm, pulls), _ =>
    {
        double odds = (priors[Pooled].Alpha + 1) / (priors[Pooled].Beta + 1);
        var (alpha, beta) = (priors[arm].Alpha, priors[arm].Beta);
        double[] logs = new double[pulls + 1];
        for (int wins = 0; wins <= pulls; wins++)
            logs[wins] = Overlap.LogDensity(alpha + wins, beta + (pulls - wins), odds);
        return logs;
    });

    [MethodImpl(Lanes.Hot)]
    private void WriteOverlaps(BeliefBlock block, Span<double> overlaps)
    {
        double[] rows = LogKernels(0, block.Pulls[0]), columns = LogKernels(1, block.Pulls[1]);
        double[] pooled = LogKernels(Pooled, block.Total);
        for (int row = 0; row < rows.Length; row++)
        {
            var logs = overlaps.Slice(row * columns.Length, columns.Length);
            Blend(new Constant(1), columns, new Constant(-1), pooled.AsSpan(row), logs);
            TensorPrimitives.Add(logs, rows[row], logs);
        }

        TensorPrimitives.Exp(overlaps, overlaps);
    }

    [MethodImpl(Lanes.Hot)]
    private void WriteFirstChances(
        BeliefBlock block, Steps steps, double corner, Span<double> overlaps, Span<double> chances)
    {
        var (rows, width) = (block.Width(0), block.Width(1));
        chances[width - 1] = corner;
        for (int wins = width - 1; wins > 0; wins--)
            chances[wins - 1] = chances[wins] + overlaps[wins] * steps.Down[wins] / (second.Beta + (width - 1 - wins));
        for (int row = 0, at = 0; row < rows - 1; row++, at += width)
        {
            var rise = new Affine(0, 1 / (first.Alpha + row), steps.Up.AsSpan(row));
            Blend(new Constant(1), chances[at..], rise, overlaps[at..], chances.Slice(at + width, width));
        }
    }

    [MethodImpl(Lanes.Hot)]
    private void WriteSecondChances(
        BeliefBlock block, Steps steps, double corner, Span<double> overlaps, Span<double> chances)
    {
        var (last, width) = (block.Pulls[0], block.Width(1));
        chances[last * width] = corner;
        for (int wins = 0, at = last * width; wins < width - 1; wins++, at++)
            chances[at + 1] = chances[at] + overlaps[at] * steps.Up[last + wins] / (second.Alpha + wins);
        for (int row = last, at = last * width; row > 0; row--, at -= width)
        {
            var rise = new Affine(0, 1 / (first.Beta + (last - row)), steps.Down.AsSpan(row));
            Blend(new Constant(1), chances[at..], rise, overlaps[at..], chances.Slice(at - width, width));
        }
    }

    /// <summary>
    /// An arm's regret is h·(1/n1 + 1/n2), less its lead times the other's chance. It replaces the overlaps.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    private void WriteRegrets(BeliefBlock block, Span<double> posterior)
    {
        var inverseCounts = new Constant(1 / (first.Count + block.Pulls[0]) + 1 / (second.Count + block.Pulls[1]));
        double[] means = block.Slice(0).Means, others = block.Slice(1).Means;
        var (size, width) = (block.Size, others.Length);
        for (int row = 0, at = 0; row < means.Length; row++, at += width)
        {
            var overlaps = posterior.Slice(at, width);
            Affine lead = new(means[row], -1, others), lag = new(-means[row], 1, others);
            Blend(inverseCounts, overlaps, lead, posterior[(2 * size + at)..], posterior.Slice(size + at, width));
            Blend(inverseCounts, overlaps, lag, posterior[(3 * size + at)..], overlaps);
        }

        // Where the terms have underflowed, their difference can fall below 0.
        TensorPrimitives.Abs(posterior[..(2 * size)], posterior[..(2 * size)]);
    }

    /// <summary>The factors (N−1)/(b+d−1) and (N−1)/(a+c−1), by the wins of both arms together.</summary>
    private sealed class Steps
    {
        [MethodImpl(Lanes.Hot)]
        public Steps(Belief pooled, int pulls)
        {
            (Up, Down) = (new double[pulls + 1], new double[pulls + 1]);
            for (int wins = 0; wins < pulls; wins++)
            {
                Up[wins] = (pooled.Count + (pulls - 1)) / (pooled.Beta + (pulls - 1 - wins));
                Down[wins + 1] = (pooled.Count + (pulls - 1)) / (pooled.Alpha + wins);
            }
        }

        public double[] Up { get; }

        public double[] Down { get; }
    }
}
