using System.Buffers;
using R2Bandit.Beliefs;
using R2Bandit.Lattice;

namespace R2Bandit.Evaluators;

/// <summary>
/// <see cref="Ending"/> for a block of Beta beliefs at once. An arm's P(best) lies between the product and the least
/// of its chances against each rival, which have a closed form. For two arms these bounds meet.
/// </summary>
internal sealed class BlockEnding
{
    // Tuned: with more arms, or in a smaller block, tables for every pair cost more than they save.
    private const int MostArms = 6, LeastSize = 16;

    private readonly Belief[] arms;
    private readonly double[]? truth;
    private readonly double level, expectedMax;
    private readonly (int One, int Other, BlockPairPosterior? Posterior)[] pairs;

    public BlockEnding(Belief[] arms, double[]? truth, double level)
    {
        (this.arms, this.truth, this.level) = (arms, truth, level);
        expectedMax = truth?.Max() ?? Posterior.Summarize(arms).ExpectedMax;

        // The closed form starts from quadrature, which is sure to work for such shapes.
        bool hasTables = arms.Length <= MostArms
            && Array.TrueForAll(arms, arm => arm.IsKnown || (arm.Skew.LeastShape >= 1e-3 && arm.Count <= 1e12));
        pairs =
        [
            .. from other in Enumerable.Range(0, hasTables ? arms.Length : 0)
               from one in Enumerable.Range(0, other)
               let areUnknown = !arms[one].IsKnown && !arms[other].IsKnown
               select (one, other, areUnknown ? new BlockPairPosterior(arms[one], arms[other]) : null),
        ];
    }

    public EndingSums Layout => new(arms.Length, truth is not null);

    /// <summary>The sums of one block, given each belief's probability. It is called from many threads.</summary>
    public double[] Sum(BeliefBlock block, ReadOnlySpan<double> chances)
    {
        double[] sums = new double[Layout.Count];
        if (pairs is [{ Posterior: { } closedForm }])
            AddPair(block, closedForm, chances, sums);
        else
            AddEach(block, chances, sums);
        for (int arm = 0; truth is not null && arm < arms.Length; arm++)
            AddAverages(block, arm, chances, sums);
        return sums;
    }

    /// <summary>Two unknown arms reach the most beliefs by far, and need no bounds.</summary>
    [MethodImpl(Lanes.Hot)]
    private void AddPair(BeliefBlock block, BlockPairPosterior closedForm, ReadOnlySpan<double> chances, double[] sums)
    {
        double[] posterior = ArrayPool<double>.Shared.Rent(4 * block.Size + Lanes.Most);
        closedForm.Write(block, posterior);
        var firstIsBest = posterior.AsSpan(BlockPosterior.ChanceOf(0, 2) * block.Size, block.Size);
        var (threshold, others) = (WinnerTest.ThresholdOf(level), block.Slice(1).Means);
        var (firstLoss, secondLoss) = truth is null ? (0, 0) : (expectedMax - truth[0], expectedMax - truth[1]);
        double loss = 0, first = 0, second = 0;
        int index = 0;
        foreach (double mean in block.Slice(0).Means)
        {
            foreach (double other in others)
            {
                var (chance, isBest) = (chances[index], firstIsBest[index++]);
                loss += chance * (truth is null ? expectedMax - double.MaxNative(mean, other)
                    : Ties.Tied(mean, other) ? (firstLoss + secondLoss) / 2
                    : mean > other ? firstLoss : secondLoss);
                first += isBest >= threshold ? chance : 0;
                second += 1 - isBest >= threshold ? chance : 0;
            }
        }

        (sums[EndingSums.Loss], sums[EndingSums.Declared(0)], sums[EndingSums.Declared(1)]) = (loss, first, second);
        ArrayPool<double>.Shared.Return(posterior);
    }

    [MethodImpl(Lanes.Hot)]
    private void AddEach(BeliefBlock block, ReadOnlySpan<double> chances, double[] sums)
    {
        var at = new BlockCursor(block);
        var (belief, test) = (new IndependentBeliefs(at.Arms), new WinnerTest(new IndependentBeliefs(arms), level));
        double[][] tables = block.Size < LeastSize ? [] : [.. pairs.Select(pair => PairChances(block, pair))];
        for (int index = 0; index < chances.Length; index++)
        {
            if (chances[index] == 0)
                continue;
            at.MoveTo(index);
            sums[EndingSums.Loss] += chances[index] * Loss(at.Means);
            if (!TryBounds(at, tables, test.Threshold, out int winner))
            {
                at.Beliefs();
                winner = test.Winner(belief);
            }

            WinnerTest.Count(winner, chances[index], sums);
        }
    }

    /// <summary>The first arm's chance against the second, by the wins of both. NaN for known arms that tie.</summary>
    private static double[] PairChances(BeliefBlock block, (int, int, BlockPairPosterior?) pair)
    {
        var (one, other, closedForm) = pair;
        var both = new BeliefBlock([block.Axes[one], block.Axes[other]], [block.Pulls[one], block.Pulls[other]]);
        if (closedForm is not null)
        {
            double[] posterior = new double[4 * both.Size];
            closedForm.Write(both, posterior);
            return posterior.AsSpan(BlockPosterior.ChanceOf(0, 2) * both.Size, both.Size).ToArray();
        }

        // A known arm's wins change nothing, so only the other's count.
        Belief[] firsts = block.Slice(one).Beliefs, seconds = block.Slice(other).Beliefs;
        bool isFirstKnown = block.IsKnown(one);
        double[] byWins = isFirstKnown
            ? Array.ConvertAll(seconds, second => 1 - Beats(second, firsts[0]))
            : Array.ConvertAll(firsts, first => Beats(first, seconds[0]));
        return
        [
            .. Enumerable.Range(0, both.Size)
                .Select(index => byWins[isFirstKnown ? index % seconds.Length : index / seconds.Length]),
        ];

        static double Beats(Belief arm, Belief known) => !arm.IsKnown ? arm.TailsAt(known.Mean).Above
            : ArmOrder.Gap(arm, known) switch { > 0 => 1, < 0 => 0, _ => double.NaN };
    }

    /// <summary>Under the prior E max θ is a martingale, so the prior's stands in for the last belief's.</summary>
    [MethodImpl(Lanes.Inline)]
    private double Loss(double[] means)
    {
        double highest = means[0], lost = 0, leaders = 0;
        foreach (double mean in means)
            highest = double.MaxNative(highest, mean);
        if (truth is null)
            return expectedMax - highest;
        for (int arm = 0; arm < means.Length; arm++)
        {
            if (Ties.Tied(means[arm], highest))
                (lost, leaders) = (lost + (expectedMax - truth[arm]), leaders + 1);
        }

        return lost / leaders;
    }

    [MethodImpl(Lanes.Inline)]
    private bool TryBounds(BlockCursor at, double[][] tables, double threshold, out int winner)
    {
        // Only an arm that is likely to beat each other one can win, so a knockout leaves one candidate.
        winner = 0;
        if (tables.Length == 0)
            return false;
        for (int arm = 1; arm < arms.Length; arm++)
        {
            if (double.IsNaN(Beats(winner, arm)))
                return false;
            winner = Beats(winner, arm) < 0.5 ? arm : winner;
        }

        double product = 1, least = 1;
        for (int rival = 0; rival < arms.Length; rival++)
        {
            double chance = rival == winner ? 1 : rival > winner ? Beats(winner, rival) : 1 - Beats(rival, winner);
            (product, least) = (product * chance, Math.Min(least, chance));
        }

        winner = least < threshold ? WinnerTest.None : winner;
        return least < threshold || product >= threshold;

        [MethodImpl(Lanes.Inline)]
        double Beats(int one, int other) =>
            tables[other * (other - 1) / 2 + one][at.Wins[one] * at.Block.Width(other) + at.Wins[other]];
    }

    /// <summary>Wins that are not counted affect no choice, so their average has no bias.</summary>
    private void AddAverages(BeliefBlock block, int arm, ReadOnlySpan<double> chances, double[] sums)
    {
        var (pulls, mean) = (block.Pulls[arm], truth![arm]);
        if (pulls == 0)
            return;
        double[] deviations =
        [
            .. Enumerable.Range(0, block.Width(arm))
                .Select(wins => block.Axes[arm].Branches ? (double)wins / pulls - mean : 0),
        ];
        (sums[Layout.Pulled(arm)], sums[Layout.Deviation(arm)]) = block.Sums(arm, chances, deviations);
    }
}
