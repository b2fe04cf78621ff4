namespace R2Bandit.Ladders;

/// <summary>
/// Solves the Bellman equation for two Beta chains, from the top rungs down. Pairs of rungs with the same sum do not
/// depend on each other, so they run in parallel, and only two such diagonals are kept.
/// </summary>
internal sealed class BetaSweep(BetaClimb first, BetaClimb second, Stages stages)
{
    private readonly int fields = Block.FieldsFor(stages.Count);

    public BetaClimb First => first;

    public BetaClimb Second => second;

    /// <summary>The beliefs on the ladder. Starting a row costs about as much as two vectors of them.</summary>
    public double Beliefs =>
        first.Positions.Sum(nodes => (double)nodes.Length)
        * second.Positions.Sum(nodes => Block.Padded(nodes.Length) + 2.0 * Lanes.Most);

    public double Bytes => 2.0 * sizeof(double) * LargestDiagonal;

    private int LastSum => first.Rungs.Top + second.Rungs.Top;

    private long LargestDiagonal =>
        Enumerable.Range(0, LastSum + 1).Max(sum => Diagonal(sum).Sum(rung => Size(rung, sum)));

    /// <summary>Runs the sweep. The visitor sees every row below the top rungs, from several threads at once.</summary>
    public void Run(ScaleFree closure, RunControl control, Action<SolvedRow> visit)
    {
        var steps = (First: Steps(first, control), Second: Steps(second, control));
        int length = (int)LargestDiagonal;
        var (arena, start) = Aligned(2 * length);
        var ((a, b), (c, d)) = (first.Shapes(0, 0), second.Shapes(0, 0));
        double lean = BetaDuel.Of(a, b, c, d).RegretRatio;
        var above = new Block[first.Rungs.Top + 2];
        for (int sum = LastSum; sum >= 0; sum--)
        {
            int[] rungs = [.. Diagonal(sum)];
            var blocks = Lay(arena, start + sum % 2 * length, rungs, sum);
            control.For(rungs.Length, index =>
            {
                var (rung1, rung2) = (rungs[index], sum - rungs[index]);
                var one = new BlockArm(first, rung1, steps.First[rung1], above[rung1 + 1]);
                var two = new BlockArm(second, rung2, steps.Second[rung2], above[rung1]);
                var solver =
                    new BlockSolver(blocks[rung1], one, two, stages.Kinds, closure, visit) { PriorRegretRatio = lean };
                Lanes.Run(control.Width, solver);
            });
            above = blocks;
            control.Checkpoint(1 - (double)sum / LastSum);
        }
    }

    /// <summary>Memory whose vectors do not straddle cache lines, which would double the cost of a load.</summary>
    private static unsafe (double[] Array, int Start) Aligned(int length)
    {
        double[] array = GC.AllocateUninitializedArray<double>(length + Lanes.Most, pinned: true);
        fixed (double* first = array)
            return (array, (int)(-(nint)first / sizeof(double) & (Lanes.Most - 1)));
    }

    /// <summary>The transition from each rung; null on the top one.</summary>
    private static Transition?[] Steps(BetaClimb climb, RunControl control)
    {
        var steps = new Transition?[climb.Rungs.Top + 1];
        control.For(climb.Rungs.Top, rung => steps[rung] = climb.Step(rung));
        return steps;
    }

    /// <summary>Arm 1's rungs on a diagonal.</summary>
    private IEnumerable<int> Diagonal(int sum)
    {
        int low = Math.Max(0, sum - second.Rungs.Top);
        return Enumerable.Range(low, Math.Min(sum, first.Rungs.Top) - low + 1);
    }

    private int Width(int rung2) => Block.Padded(second.Positions[rung2].Length);

    private long Size(int rung1, int sum) => (long)first.Positions[rung1].Length * Width(sum - rung1) * fields;

    private Block[] Lay(double[] arena, int start, int[] rungs, int sum)
    {
        var blocks = new Block[first.Rungs.Top + 2];
        foreach (int rung1 in rungs)
        {
            blocks[rung1] = new Block(arena, start, Width(sum - rung1), fields);
            start += (int)Size(rung1, sum);
        }

        return blocks;
    }
}
