using R2Bandit.Beliefs;

namespace R2Bandit.Methods.Ladders;

/// <summary>
/// Solves the Bellman equation for two Beta chains, from the top rungs down. Pairs of rungs with the same sum do not
/// depend on each other, so they run in parallel, and only two such diagonals are kept.
/// </summary>
internal sealed class BetaSweep(BetaChain first, BetaChain second, Stages stages)
{
    private readonly int fields = RungPair.FieldsFor(stages.Count);

    public BetaChain First => first;

    public BetaChain Second => second;

    /// <summary>The beliefs on the ladder. Starting a row costs about as much as two vectors of them.</summary>
    public double Beliefs =>
        first.Positions.Sum(nodes => (double)nodes.Length)
        * second.Positions.Sum(nodes => RungPair.Padded(nodes.Length) + 2.0 * Lanes.Most);

    public double Bytes => 2.0 * sizeof(double) * LargestDiagonal;

    private int LastSum => first.Rungs.Top + second.Rungs.Top;

    private long LargestDiagonal =>
        Enumerable.Range(0, LastSum + 1).Max(sum => Diagonal(sum).Sum(rung => Size(rung, sum)));

    /// <summary>Runs the sweep. The visitor sees every row below the top rungs, from several threads at once.</summary>
    public void Run(LargeCountTable closure, RunControl run, Action<SolvedRow> visit)
    {
        var steps = (First: Steps(first, run), Second: Steps(second, run));
        int length = (int)LargestDiagonal;
        var (arena, start) = LaneArray.Aligned(2 * length);
        var ((a, b), (c, d)) = (first.Shapes(0, 0), second.Shapes(0, 0));
        double lean = FastBetaPair.Of(a, b, c, d).RegretRatio;
        var above = new RungPair[first.Rungs.Top + 2];
        for (int sum = LastSum; sum >= 0; sum--)
        {
            int[] rungs = [.. Diagonal(sum)];
            var rungPairs = Lay(arena, start + sum % 2 * length, rungs, sum);
            run.For(rungs.Length, index =>
            {
                var (rung1, rung2) = (rungs[index], sum - rungs[index]);
                var one = new RungArm(first, rung1, steps.First[rung1], above[rung1 + 1]);
                var two = new RungArm(second, rung2, steps.Second[rung2], above[rung1]);
                var solver = new RungPairSolver(rungPairs[rung1], one, two, stages.Rules, closure, visit)
                {
                    PriorRegretRatio = lean,
                };
                Lanes.Run(run.Width, solver);
            });
            above = rungPairs;
            run.Checkpoint(1 - (double)sum / LastSum);
        }
    }

    /// <summary>The transition from each rung; null on the top one.</summary>
    private static Transition?[] Steps(BetaChain chain, RunControl run)
    {
        var steps = new Transition?[chain.Rungs.Top + 1];
        run.For(chain.Rungs.Top, rung => steps[rung] = chain.Step(rung));
        return steps;
    }

    /// <summary>Arm 1's rungs on a diagonal.</summary>
    private IEnumerable<int> Diagonal(int sum)
    {
        int low = Math.Max(0, sum - second.Rungs.Top);
        return Enumerable.Range(low, Math.Min(sum, first.Rungs.Top) - low + 1);
    }

    private int Width(int rung2) => RungPair.Padded(second.Positions[rung2].Length);

    private long Size(int rung1, int sum) => (long)first.Positions[rung1].Length * Width(sum - rung1) * fields;

    private RungPair[] Lay(double[] arena, int start, int[] rungs, int sum)
    {
        var rungPairs = new RungPair[first.Rungs.Top + 2];
        foreach (int rung1 in rungs)
        {
            rungPairs[rung1] = new RungPair(arena, start, Width(sum - rung1), fields);
            start += (int)Size(rung1, sum);
        }

        return rungPairs;
    }
}
