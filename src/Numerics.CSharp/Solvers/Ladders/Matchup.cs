using System.Runtime.CompilerServices;

namespace R2Bandit.Ladders;

/// <summary>One number for each of two arms.</summary>
internal readonly struct Pair<T>
    where T : struct, ILanes<T>
{
    public readonly T First;
    public readonly T Second;

    [MethodImpl(Lanes.Inline)]
    public Pair(T first, T second)
    {
        First = first;
        Second = second;
    }
}

/// <summary>
/// Two arms at a vector of beliefs, and the Bellman step on a ladder: the V for which r²(q) = q·B, where
/// B = rate · (V − future). The arms are held as leader and trailer so that a tiny share keeps its digits.
/// </summary>
internal readonly struct Matchup<T>
    where T : struct, ILanes<T>
{
    // Keeps 0/0 at an exact tie, or where everything has underflowed, from becoming NaN.
    private const double Tiny = 1e-300;

    private readonly T firstLeads;
    private readonly T regret;
    private readonly T gap;
    private readonly T trailerChance;
    private readonly T leaderInformation;
    private readonly T trailerInformation;

    /// <summary>Takes each arm's regret, chance of being best, and information up to a common factor.</summary>
    [MethodImpl(Lanes.Inline)]
    public Matchup(Pair<T> regrets, Pair<T> chances, Pair<T> information)
    {
        firstLeads = T.LessThan(regrets.First, regrets.Second);
        regret = T.Min(regrets.First, regrets.Second);
        gap = T.Max(T.Abs(regrets.First - regrets.Second), regret * 1e-14 + Tiny);
        trailerChance = T.Select(firstLeads, chances.Second, chances.First);
        leaderInformation = T.Select(firstLeads, information.First, information.Second);
        trailerInformation = T.Select(firstLeads, information.Second, information.First);
    }

    /// <summary>Returns V, and replaces the benefits of the stage before by this stage's.</summary>
    [MethodImpl(Lanes.Inline)]
    public T Step(StageKind kind, Pair<T> rates, Pair<T> futures, ref Pair<T> benefits)
    {
        // The second-order weights can undershoot where V is steep, and a minimum would feed on a negative future.
        futures = new(T.Max(futures.First, 0), T.Max(futures.Second, 0));
        var rate = Ordered(rates);
        T saving = Lead(futures.Second - futures.First);
        T share = kind switch
        {
            StageKind.R2 => OptimalShare(rate.First, rate.Second, saving),
            StageKind.Thompson => trailerChance,
            StageKind.Ids => InformedShare(),
            _ => (Lead(benefits.Second - benefits.First) / (gap + gap) - regret) / gap,
        };
        share = T.Min(T.Max(share, 0), 1);

        T mixed = T.MultiplyAdd(share, gap, regret);
        T leaderFlow = (1 - share) * rate.First, trailerFlow = share * rate.Second;
        T wait = 1 / (leaderFlow + trailerFlow + Tiny);
        T overLeader = T.MultiplyAdd(trailerFlow, saving, mixed * mixed) * wait;
        T overTrailer = T.MultiplyAdd(leaderFlow, -saving, mixed * mixed) * wait;
        benefits = Ordered(new Pair<T>(rate.First * overLeader, rate.Second * overTrailer));
        return T.Select(firstLeads, futures.First, futures.Second) + overLeader;
    }

    /// <summary>Swaps between (arm 1, arm 2) and (leader, trailer).</summary>
    [MethodImpl(Lanes.Inline)]
    private Pair<T> Ordered(Pair<T> pair) =>
        new(T.Select(firstLeads, pair.First, pair.Second), T.Select(firstLeads, pair.Second, pair.First));

    /// <summary>Turns arm 2 minus arm 1 into trailer minus leader.</summary>
    [MethodImpl(Lanes.Inline)]
    private T Lead(T difference) => T.Select(firstLeads, difference, -difference);

    /// <summary>The root of the quadratic in the trailer's share at which V stops falling.</summary>
    [MethodImpl(Lanes.Inline)]
    private T OptimalShare(T leaderRate, T trailerRate, T extraFuture)
    {
        T faster = trailerRate - leaderRate, pace = gap * leaderRate;
        T pull = faster * regret * regret - leaderRate * (trailerRate * extraFuture + 2 * gap * regret);
        T root = T.Sqrt(T.Max(T.MultiplyAdd(faster, pull, pace * pace), 0));
        return pull / T.MultiplyAdd(gap, pace + root, Tiny);
    }

    [MethodImpl(Lanes.Inline)]
    private T InformedShare()
    {
        T extra = T.Max(trailerInformation - leaderInformation, trailerInformation * 1e-20 + Tiny);
        return regret / gap - 2 * leaderInformation / extra;
    }
}
