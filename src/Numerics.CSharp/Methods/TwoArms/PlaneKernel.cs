using static R2Bandit.Methods.TwoArms.ShareArithmetic;

namespace R2Bandit.Methods.TwoArms;

/// <summary>
/// One stage of one plane: a state of the first arm against a tile's rows, each pointing at its window.
/// </summary>
internal unsafe struct PlaneWork
{
    /// <summary>The values after the first arm wins. The plane's own values replace them.</summary>
    public double* Won;

    /// <summary>The values after the first arm loses.</summary>
    public double* Lost;

    /// <summary>The values, regrets and chances in the row above the tile.</summary>
    public double* TopValues, TopRegrets, TopChances;

    /// <summary>Working rows for the two martingales.</summary>
    public double* Regrets, Chances;

    /// <summary>
    /// The difference in future value between the arms: read from the stage before, left for the next.
    /// </summary>
    public double* Differences;

    /// <summary>Receives the first arm's shares.</summary>
    public double* Shares;

    public int Rows, Stride, LeastWins;

    /// <summary>The length of the row above the tile. Each row is one shorter than the last.</summary>
    public int TopLength;

    public double Mean1, Count1, Alpha2, TopCount2;
}

/// <summary>
/// The Bellman update where both arms are unknown: the lattice's inner loop. It is bound by loads, so it has no
/// branch, and its constants arrive as arguments: the JIT would reload literals on every pass.
/// </summary>
internal static unsafe class PlaneKernel
{
    [MethodImpl(Lanes.Hot)]
    public static void Run<T, TRule, TLoss, TOutput>(PlaneWork work, in TLoss givenLoss, T winsStep)
        where T : struct, ILanes<T>
        where TRule : struct, IRule<TRule, T>
        where TLoss : struct, ILoss<T>
        where TOutput : struct, IKernelOutput
    {
        var loss = givenLoss;
        double* here = work.Won, lost = work.Lost, above = work.TopValues;
        double* differences = work.Differences, shares = work.Shares;
        double* regretsAbove = work.TopRegrets, chancesAbove = work.TopChances;
        double* regrets = work.Regrets, chances = work.Chances;
        T mean1 = work.Mean1, leastWins = Lanes.Indices<T>() + work.LeastWins;
        for (int row = 1; row <= work.Rows; row++)
        {
            double count2 = work.TopCount2 - row;
            var rule = TRule.ForCounts(work.Count1, count2);
            T meanStep = 1 / count2, leastMean = work.Alpha2 / count2, wins = leastWins;
            for (nint at = 0, end = work.TopLength - row; at < end; at += T.Count, wins += winsStep)
            {
                T mean2 = T.MultiplyAdd(wins, meanStep, leastMean);
                T future1 = Average(T.Load(in lost[at]), T.Load(in here[at]), mean1);
                T future2 = Average(T.Load(in above[at]), T.Load(in above[at + 1]), mean2);
                T difference = future1 - future2;
                States<T> states = default;
                states.Gap = mean1 - mean2;
                states.FutureDifference = TRule.FollowsEarlierStage ? T.Load(in differences[at]) : difference;
                states.Regret = Average(T.Load(in regretsAbove[at]), T.Load(in regretsAbove[at + 1]), mean2);
                states.Regret.Store(ref regrets[at]);
                if (TRule.ReadsChance)
                {
                    states.Chance = Average(T.Load(in chancesAbove[at]), T.Load(in chancesAbove[at + 1]), mean2);
                    states.Chance.Store(ref chances[at]);
                }

                T share = rule.Share(states, loss);
                T regret = T.MultiplyAdd(share, mean2 - mean1, states.Regret);
                T.MultiplyAdd(regret, loss.PerRegret(regret), T.MultiplyAdd(share, difference, future2)).Store(
                    ref here[at]);
                if (TOutput.What >= KernelOutput.Differences)
                    difference.Store(ref differences[at]);
                if (TOutput.What == KernelOutput.Shares)
                    (TRule.IsGuided ? BreakTies(share, states, future2) : share).Store(ref shares[at]);
            }

            above = here;
            regretsAbove = regrets;
            chancesAbove = chances;
            here += work.Stride;
            lost += work.Stride;
            differences += work.Stride;
            shares += work.Stride;
        }
    }
}
