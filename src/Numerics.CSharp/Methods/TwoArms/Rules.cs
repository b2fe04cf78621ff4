using R2Bandit.Beliefs;

namespace R2Bandit.Methods.TwoArms;

/// <summary>
/// What a rule may know about a vector of states. "This arm" is the first, or on a boundary the unknown one.
/// </summary>
internal struct States<T>
    where T : struct, ILanes<T>
{
    /// <summary>The regret of pulling the other arm.</summary>
    public T Regret;

    /// <summary>This arm's mean minus the other's.</summary>
    public T Gap;

    /// <summary>The probability that this arm is the better one.</summary>
    public T Chance;

    /// <summary>
    /// The future value after pulling this arm minus that after the other, by the guiding value function.
    /// </summary>
    public T FutureDifference;
}

/// <summary>How a policy chooses this arm's share. The traversal is generic over it.</summary>
internal interface IRule<TSelf, T>
    where TSelf : struct, IRule<TSelf, T>
    where T : struct, ILanes<T>
{
    static abstract bool ReadsChance { get; }

    /// <summary>Whether the guiding value function is that of the stage before, not the rule's own.</summary>
    static abstract bool FollowsEarlierStage { get; }

    /// <summary>Whether the share is a minimiser guided by a value function, and so can tie.</summary>
    static abstract bool IsGuided { get; }

    static abstract TSelf ForCounts(double count1, double count2);

    T Share<TLoss>(in States<T> states, TLoss loss)
        where TLoss : struct, ILoss<T>;

    T ShareAgainstKnown<TLoss>(in States<T> states, TLoss loss)
        where TLoss : struct, ILoss<T>;
}

internal readonly struct SolveR2<T> : IRule<SolveR2<T>, T>
    where T : struct, ILanes<T>
{
    public static bool ReadsChance => false;

    public static bool FollowsEarlierStage => false;

    public static bool IsGuided => true;

    public static SolveR2<T> ForCounts(double count1, double count2) => default;

    [MethodImpl(Lanes.Inline)]
    public T Share<TLoss>(in States<T> states, TLoss loss)
        where TLoss : struct, ILoss<T> => loss.BestShare(states.Regret, states.Gap, states.FutureDifference);

    [MethodImpl(Lanes.Inline)]
    public T ShareAgainstKnown<TLoss>(in States<T> states, TLoss loss)
        where TLoss : struct, ILoss<T> => ShareArithmetic.CheapestPull(states.Regret, states.Gap, loss.Power);
}

internal readonly struct Improve<T> : IRule<Improve<T>, T>
    where T : struct, ILanes<T>
{
    public static bool ReadsChance => false;

    public static bool FollowsEarlierStage => true;

    public static bool IsGuided => true;

    public static Improve<T> ForCounts(double count1, double count2) => default;

    [MethodImpl(Lanes.Inline)]
    public T Share<TLoss>(in States<T> states, TLoss loss)
        where TLoss : struct, ILoss<T> => loss.BestShare(states.Regret, states.Gap, states.FutureDifference);

    // A leader that is unknown is always pulled, even where its benefit has underflowed.
    [MethodImpl(Lanes.Inline)]
    public T ShareAgainstKnown<TLoss>(in States<T> states, TLoss loss)
        where TLoss : struct, ILoss<T> => T.Select(T.LessThan(states.Gap, 0), Share(states, loss), 1);
}

internal readonly struct EvaluateThompson<T> : IRule<EvaluateThompson<T>, T>
    where T : struct, ILanes<T>
{
    public static bool ReadsChance => true;

    public static bool FollowsEarlierStage => false;

    public static bool IsGuided => false;

    public static EvaluateThompson<T> ForCounts(double count1, double count2) => default;

    [MethodImpl(Lanes.Inline)]
    public T Share<TLoss>(in States<T> states, TLoss loss)
        where TLoss : struct, ILoss<T> => states.Chance;

    [MethodImpl(Lanes.Inline)]
    public T ShareAgainstKnown<TLoss>(in States<T> states, TLoss loss)
        where TLoss : struct, ILoss<T> => states.Chance;
}

/// <summary>
/// An arm's information is proportional to 1/count², so one row shares everything but regret and gap.
/// </summary>
/// <param name="lean">1 where the first arm is the more informative, −1 where the second is, 0 for neither.</param>
/// <param name="offset">Twice the second arm's information, over the amount by which it exceeds the first's.</param>
internal readonly struct EvaluateIds<T>(double lean, double offset) : IRule<EvaluateIds<T>, T>
    where T : struct, ILanes<T>
{
    public static bool ReadsChance => false;

    public static bool FollowsEarlierStage => false;

    public static bool IsGuided => false;

    [MethodImpl(Lanes.Inline)]
    public static EvaluateIds<T> ForCounts(double count1, double count2) =>
        Ties.Tied(count1, count2)
            ? default
            : new(count1 < count2 ? 1 : -1, 2 * count1 * count1 / ((count1 - count2) * (count1 + count2)));

    [MethodImpl(Lanes.Inline)]
    public T Share<TLoss>(in States<T> states, TLoss loss)
        where TLoss : struct, ILoss<T>
    {
        if (lean == 0)
            return T.Select(ShareArithmetic.EqualMeans(states.Gap), 0.5, T.LessThan(0, states.Gap) & 1);
        T inTension = T.LessThan(states.Gap * lean, 0);
        return T.Select(inTension, ShareArithmetic.Clip(offset - states.Regret / states.Gap), (1 + lean) / 2);
    }

    [MethodImpl(Lanes.Inline)]
    public T ShareAgainstKnown<TLoss>(in States<T> states, TLoss loss)
        where TLoss : struct, ILoss<T> => ShareArithmetic.CheapestPull(states.Regret, states.Gap, 2);
}
