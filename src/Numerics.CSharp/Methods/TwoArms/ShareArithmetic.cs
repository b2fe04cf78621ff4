using R2Bandit.Beliefs;

namespace R2Bandit.Methods.TwoArms;

/// <summary>The pieces of arithmetic that the rules and both kernels share.</summary>
internal static class ShareArithmetic
{
    [MethodImpl(Lanes.Inline)]
    public static T Clip<T>(T share)
        where T : struct, ILanes<T> => T.Min(T.Max(share, 0), 1);

    /// <summary>The predictive average of a quantity over one pull's two outcomes.</summary>
    [MethodImpl(Lanes.Inline)]
    public static T Average<T>(T afterLoss, T afterWin, T mean)
        where T : struct, ILanes<T> => T.MultiplyAdd(mean, afterWin - afterLoss, afterLoss);

    /// <summary>Against a known arm, the q that minimises (regret − q·gap)^power / q.</summary>
    [MethodImpl(Lanes.Inline)]
    public static T CheapestPull<T>(T regret, T gap, double power)
        where T : struct, ILanes<T> => regret / T.Max(gap * (1 - power), regret);

    [MethodImpl(Lanes.Inline)]
    public static T EqualMeans<T>(T gap)
        where T : struct, ILanes<T> => T.LessThan(T.Abs(gap), Ties.LatticeGap);

    /// <summary>Splits evenly where the means are equal and so are the future values.</summary>
    [MethodImpl(Lanes.Inline)]
    public static T BreakTies<T>(T share, in States<T> states, T future)
        where T : struct, ILanes<T> =>
        T.Select(
            EqualMeans(states.Gap) & T.LessThan(T.Abs(states.FutureDifference), future * Ties.Tolerance), 0.5, share);
}
