using System.Numerics.Tensors;
using System.Runtime.CompilerServices;

namespace R2Bandit;

/// <summary>
/// The posterior of Beta(a,b) × Beta(c,d) over any block, in closed form. The overlap h = B(a+c,b+d) / (B(a,b)·B(c,d))
/// gives the steps of each arm's chance of being best, which is summed from the corner where it is least, so that
/// tiny chances keep their digits.
/// </summary>
internal sealed class PairPosterior : IPosteriorSource
{
    private readonly Belief[] priors;

    // log x^α (1−x)^β / B(α, β) at one x, by pulls and wins, for each arm and for their sum. The powers cancel in h.
    private readonly double[][][] logKernels;

    // For each arm, by its own pulls and the other's: its chance if it has lost every pull and the other won every one.
    private readonly double[][,] corners;

    public PairPosterior(Belief first, Belief second, int horizon, RunControl run)
    {
        priors = [first, second];
        var pooled = Belief.FromBeta(first.Alpha + second.Alpha, first.Beta + second.Beta);
        double odds = (pooled.Alpha + 1) / (pooled.Beta + 1);
        logKernels = [.. new[] { first, second, pooled }.Select(prior => LogKernels(prior, odds, horizon))];
        corners = [Corners(0, horizon, run), Corners(1, horizon, run)];
    }

    public int Quantities => BlockPosterior.Quantities(PosteriorDetail.Chances, 2);

    public void StartRound(int played, RunControl run)
    {
    }

    public void Fill(BeliefBlock block, Span<double> posterior)
    {
        int size = block.Size;
        var overlaps = posterior[..size];
        var (rows, columns) = (logKernels[0][block.Pulls[0]], logKernels[1][block.Pulls[1]]);
        for (int row = 0; row < rows.Length; row++)
        {
            var logs = overlaps.Slice(row * columns.Length, columns.Length);
            TensorPrimitives.Subtract(columns, logKernels[2][block.Total].AsSpan(row, columns.Length), logs);
            TensorPrimitives.Add(logs, rows[row], logs);
        }

        TensorPrimitives.Exp(overlaps, overlaps);
        WriteChances(block, 0, overlaps, posterior.Slice(2 * size, size));
        WriteChances(block, 1, overlaps, posterior.Slice(3 * size, size));
        WriteRegrets(block, posterior);
    }

    private static double[][] LogKernels(Belief prior, double odds, int horizon)
    {
        return [.. Enumerable.Range(0, horizon).Select(After)];

        double[] After(int pulls) =>
        [
            .. Enumerable.Range(0, pulls + 1)
                .Select(wins => TwoArms.Overlap.LogDensity(prior.Alpha + wins, prior.Beta + (pulls - wins), odds)),
        ];
    }

    /// <summary>Integrates the last round's corners. One loss fewer then adds h/b to the chance.</summary>
    private double[,] Corners(int arm, int horizon, RunControl run)
    {
        double[,] chances = new double[horizon, horizon];
        run.For(horizon, wins =>
        {
            int last = horizon - 1 - wins;
            Span<double> pair = stackalloc double[2];
            Posterior.Write([priors[arm].Observe(last, 0), priors[1 - arm].Observe(wins, wins)], pair, [], []);
            chances[last, wins] = pair[0];
            for (int losses = last - 1; losses >= 0; losses--)
            {
                double log = logKernels[arm][losses][0] + logKernels[1 - arm][wins][wins] - logKernels[2][losses + wins][wins];
                chances[losses, wins] = chances[losses + 1, wins] + Math.Exp(log) / (priors[arm].Beta + losses);
            }
        });
        return chances;
    }

    /// <summary>
    /// With N = a+b+c+d, turning a loss of the arm into a win adds h·(N−1) / (a·(b+d−1)) to its chance, and turning a
    /// win of the other arm into a loss adds h·(N−1) / (d·(a+c−1)).
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    private void WriteChances(BeliefBlock block, int arm, ReadOnlySpan<double> overlaps, Span<double> chances)
    {
        var (own, other) = (priors[arm], priors[1 - arm]);
        var (pulls, rivalPulls) = (block.Pulls[arm], block.Pulls[1 - arm]);
        var (step, rivalStep) = (block.Strides[arm], block.Strides[1 - arm]);
        double total = own.Count + other.Count + (block.Total - 1);
        chances[rivalPulls * rivalStep] = corners[arm][pulls, rivalPulls];
        for (int wins = rivalPulls, at = wins * rivalStep; wins > 0; wins--, at -= rivalStep)
        {
            double divisor = (other.Beta + (rivalPulls - wins)) * (own.Alpha + other.Alpha + (wins - 1));
            chances[at - rivalStep] = chances[at] + overlaps[at] * (total / divisor);
        }

        double[] byAllWins = new double[block.Total];
        for (int wins = 0; wins < byAllWins.Length; wins++)
            byAllWins[wins] = total / (own.Beta + other.Beta + (block.Total - wins - 1));
        for (int wins = 0; wins < pulls; wins++)
        {
            double byOwnWins = 1 / (own.Alpha + wins);
            for (int rivalWins = 0, at = wins * step; rivalWins <= rivalPulls; rivalWins++, at += rivalStep)
                chances[at + step] = chances[at] + overlaps[at] * byOwnWins * byAllWins[wins + rivalWins];
        }
    }

    /// <summary>An arm's regret is h·(1/n1 + 1/n2), less its lead times the other's chance. It takes the overlaps' place.</summary>
    [MethodImpl(Lanes.Hot)]
    private void WriteRegrets(BeliefBlock block, Span<double> posterior)
    {
        double spread = 1 / (priors[0].Count + block.Pulls[0]) + 1 / (priors[1].Count + block.Pulls[1]);
        var (at, size) = (0, block.Size);
        double[] secondMeans = block.Slice(1).Means;
        foreach (double first in block.Slice(0).Means)
        {
            foreach (double second in secondMeans)
            {
                double thompson = posterior[at] * spread;
                posterior[at] = double.MaxNative(0, thompson - (first - second) * posterior[3 * size + at]);
                posterior[size + at] = double.MaxNative(0, thompson + (first - second) * posterior[2 * size + at]);
                at++;
            }
        }
    }
}
