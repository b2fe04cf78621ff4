using static R2Bandit.Methods.TwoArms.ShareArithmetic;

namespace R2Bandit.Methods.TwoArms;

/// <summary>
/// An arm's mean along a row: (Alpha + wins)/Count, or Alpha/Count throughout where it does not vary.
/// </summary>
internal readonly record struct RowMean(double Alpha, double Count, bool Varies)
{
    [MethodImpl(Lanes.Inline)]
    public (T Step, T Least) Coefficients<T>()
        where T : struct, ILanes<T> => (Varies ? 1 / Count : 0, Alpha / Count);
}

/// <summary>One row of states with a known arm. Each row holds regrets, chances and then each stage's values.</summary>
internal unsafe struct BoundaryWork
{
    /// <summary>The rows after the unknown arm wins and loses, and the row to write, which may be either.</summary>
    public double* Won, Lost, Here;

    /// <summary>Receives the benefit of one pull, which guides the next stage, and the unknown arm's share.</summary>
    public double* Benefits, Shares;

    public int Length, Stride;
    public RowMean Unknown, Known;
}

/// <summary>
/// The Bellman update against a known arm, where pulling that arm changes nothing: V = cost/q + E V′.
/// </summary>
internal static unsafe class BoundaryKernel
{
    /// <summary>The rows before the first stage's values.</summary>
    public const int Martingales = 2;

    /// <summary>Regrets and chances are never under this, so that no share is 0 and no number is subnormal.</summary>
    public const double Floor = 1e-290;

    [MethodImpl(Lanes.Hot)]
    public static void Run<T, TRule, TLoss>(BoundaryWork work, int stage, TLoss loss)
        where T : struct, ILanes<T>
        where TRule : struct, IRule<TRule, T>
        where TLoss : struct, ILoss<T>
    {
        double* won = work.Won, lost = work.Lost, here = work.Here;
        nint chance = work.Stride, value = (Martingales + stage) * (nint)work.Stride;
        var (meanStep, leastMean) = work.Unknown.Coefficients<T>();
        var (knownStep, leastKnown) = work.Known.Coefficients<T>();
        T wins = Lanes.Indices<T>();
        for (nint at = 0; at < work.Length; at += T.Count, wins += T.Count)
        {
            T mean = T.MultiplyAdd(wins, meanStep, leastMean);
            States<T> states = default;
            states.Gap = mean - T.MultiplyAdd(wins, knownStep, leastKnown);
            if (TRule.FollowsEarlierStage)
            {
                states.Regret = T.Load(in here[at]);
                states.FutureDifference = -T.Load(in work.Benefits[at]);
            }
            else
            {
                states.Regret = Average(T.Load(in lost[at]), T.Load(in won[at]), mean);
                states.Regret.Store(ref here[at]);
            }

            if (TRule.ReadsChance)
            {
                states.Chance = Average(T.Load(in lost[chance + at]), T.Load(in won[chance + at]), mean);
                states.Chance.Store(ref here[chance + at]);
            }

            T share = T.Max(default(TRule).ShareAgainstKnown(states, loss), Floor);
            T regret = T.MultiplyAdd(-share, states.Gap, states.Regret);
            T benefit = loss.PerRegret(regret) * (regret / share);
            T future = Average(T.Load(in lost[value + at]), T.Load(in won[value + at]), mean);
            (future + benefit).Store(ref here[value + at]);
            benefit.Store(ref work.Benefits[at]);
            share.Store(ref work.Shares[at]);
        }
    }
}
