using R2Bandit.Beliefs;
using R2Bandit.Methods.Ladders;

namespace R2Bandit.Methods.Horizon;

/// <summary>
/// The known-horizon equation for two Beta chains. Each pair of rungs holds the least regret and both arms' regrets,
/// with a row for each node of the first arm. If the chains are truncated, an arm is known on its top rung.
/// </summary>
internal sealed class BetaHorizonSweep(BetaChain first, BetaChain second, int horizon, bool isTruncated)
{
    private const int Value = 0, Regret1 = 1, Regret2 = 2, Fields = 3;

    public double Beliefs =>
        first.Positions.Sum(nodes => (double)nodes.Length)
        * second.Positions.Sum(nodes => RungPair.Padded(nodes.Length) + 2.0 * Lanes.Most);

    public double Solve(RunControl run)
    {
        var (steps1, steps2) = (Steps(first, run), Steps(second, run));
        var prior = RungWalk.Down<double[]>(first.Rungs, second.Rungs, run, (rung1, rung2, next1, next2) =>
            Lanes.Run(run.Width, new PairSolver(
                new Side(first, rung1, steps1[rung1], Table(next1, rung2)),
                new Side(second, rung2, steps2[rung2], Table(next2, rung2 + 1)),
                horizon - first.Rungs.Pulls[rung1] - second.Rungs.Pulls[rung2],
                isTruncated)));
        return prior[Value];
    }

    private static Transition?[] Steps(BetaChain chain, RunControl run)
    {
        var steps = new Transition?[chain.Rungs.Top + 1];
        run.For(chain.Rungs.Top, rung => steps[rung] = chain.Step(rung));
        return steps;
    }

    private RungPair Table(double[]? numbers, int rung2) =>
        numbers is null ? default : new(numbers, 0, RungPair.Padded(second.Positions[rung2].Length), Fields);

    /// <summary>One arm as a pair of rungs sees it. On its top rung it has no step.</summary>
    private sealed record Side(BetaChain Chain, int Rung, Transition? Step, RungPair Next)
    {
        public double[] Positions => Chain.Positions[Rung];

        /// <summary>The pulls to the next rung; infinite where there is none before the horizon.</summary>
        public double Pulls(double rounds) =>
            Step is not null && Chain.Rungs.Step(Rung) < rounds ? Chain.Rungs.Step(Rung) : double.PositiveInfinity;
    }

    private sealed class PairSolver(Side one, Side two, double rounds, bool isTruncated) : IVectorJob<double[]>
    {
        [MethodImpl(Lanes.Hot)]
        public double[] Run<T>()
            where T : struct, ILanes<T>
        {
            int width = RungPair.Padded(two.Positions.Length);
            var table = new RungPair(new double[one.Positions.Length * width * Fields], 0, width, Fields);
            double[] positions = new double[width], future1 = new double[width], future2 = new double[width];
            two.Positions.CopyTo(positions, 0);
            for (int row = 0; row < one.Positions.Length; row++)
            {
                LookAhead<T>(table, row, new(future1, future2));
                Settle<T>(table, row, positions, new(future1, future2));
            }

            return table.Arena;
        }

        /// <summary>Regrets are martingales, so either arm's next rung gives them.</summary>
        [MethodImpl(Lanes.Hot)]
        private void LookAhead<T>(in RungPair table, int row, RowPair futures)
            where T : struct, ILanes<T>
        {
            Span<double> regrets1 = table.Row(row, Regret1), regrets2 = table.Row(row, Regret2);
            Range all = ..table.Width;
            one.Step?.AcrossRows<T>(one.Next, row, (Value, Regret1), all, new(futures.One, regrets1));
            two.Step?.AlongRow<T>(two.Next, row, (Value, Regret2), all, new(futures.Two, regrets2));
            if (two.Step is null)
                one.Step?.AcrossRows<T>(one.Next, row, (Regret1, Regret2), all, new(regrets1, regrets2));
            else if (one.Step is null)
                two.Step.AlongRow<T>(two.Next, row, (Regret1, Regret2), all, new(regrets1, regrets2));
            if (one.Step is not null || two.Step is not null || isTruncated)
                return;

            var (a, b) = one.Chain.Shapes(one.Rung, row);
            for (int column = 0; column < two.Positions.Length; column++)
            {
                var (c, d) = two.Chain.Shapes(two.Rung, column);
                (regrets1[column], regrets2[column], _, _) = FastBetaPair.Of(a, b, c, d);
            }
        }

        [MethodImpl(Lanes.Hot)]
        private void Settle<T>(in RungPair table, int row, double[] positions, RowPair futures)
            where T : struct, ILanes<T>
        {
            // Subnormal numbers are slow, and 0 × ∞ is no number.
            const double Underflow = 1e-140;
            ref double numbers = ref table.Row(row, Value)[0];
            nint width = table.Width;
            T sign = one.Chain.Mirrored ? -1 : 1, position = one.Positions[row];
            T pulls1 = one.Pulls(rounds), pulls2 = two.Pulls(rounds), left = Math.Max(0, rounds);
            for (int at = 0; at < width; at += T.Count)
            {
                // The chains' weights are accurate for what vanishes away from a tie: the leader's regret.
                T gap = sign * (position - T.Load(in positions[at]));
                T regret = T.Max(Underflow, T.Select(
                    T.LessThan(gap, 0),
                    T.Load(in numbers, at + Regret2 * width),
                    T.Load(in numbers, at + Regret1 * width)));
                T regret1 = regret + T.Max(-gap, 0), regret2 = regret + T.Max(gap, 0);
                T climbing = T.Min(
                    T.MultiplyAdd(pulls1, regret1, T.Load(in futures.One[at])),
                    T.MultiplyAdd(pulls2, regret2, T.Load(in futures.Two[at])));
                T.Min(left * regret, climbing).Store(ref numbers, at);
                regret1.Store(ref numbers, at + Regret1 * width);
                regret2.Store(ref numbers, at + Regret2 * width);
            }
        }
    }
}
