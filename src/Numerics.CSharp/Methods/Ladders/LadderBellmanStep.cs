using R2Bandit.Beliefs;
using R2Bandit.Policies;

namespace R2Bandit.Methods.Ladders;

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
/// The Bellman equation of a ladder, at a vector of two-armed beliefs: the value V for which rᵖ(q) = q·B. An arm's
/// benefit is B = rate · (V − future), where the future is the value expected on its next rung, and the rate is the
/// part of that rung which one pull covers. The arms are held as leader and trailer, so that a tiny share keeps its
/// digits.
/// </summary>
internal readonly struct LadderBellmanStep<T>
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
    public LadderBellmanStep(Pair<T> regrets, Pair<T> chances, Pair<T> information)
    {
        firstLeads = T.LessThan(regrets.First, regrets.Second);
        regret = T.Min(regrets.First, regrets.Second);
        gap = T.Max(T.Abs(regrets.First - regrets.Second), regret * Ties.LadderGap + Tiny);
        trailerChance = T.Select(firstLeads, chances.Second, chances.First);
        leaderInformation = T.Select(firstLeads, information.First, information.Second);
        trailerInformation = T.Select(firstLeads, information.Second, information.First);
    }

    /// <summary>Returns V, and replaces the benefits of the stage before by this stage's.</summary>
    [MethodImpl(Lanes.Inline)]
    public T Step(in StageRule rule, Pair<T> rates, Pair<T> futures, ref Pair<T> benefits)
    {
        // The second-order weights can undershoot where V is steep, and a minimum would feed on a negative future.
        futures = new(T.Max(futures.First, 0), T.Max(futures.Second, 0));
        var rate = Ordered(rates);
        T extraFuture = Lead(futures.Second - futures.First), extraBenefit = Lead(benefits.Second - benefits.First);
        double power = rule.Power;
        T share = rule.Kind switch
        {
            StageKind.R2 when power == 2 => OptimalShare(rate.First, rate.Second, extraFuture),
            StageKind.R2 => PowerShares.Optimal(regret, gap, rate, extraFuture, power),
            StageKind.Thompson => trailerChance,
            StageKind.Ids => InformedShare(),
            StageKind.Improvement when power == 2 => (extraBenefit / (gap + gap) - regret) / gap,
            StageKind.Improvement => (PowerShares.Raise(extraBenefit / (power * gap), 1 / (power - 1)) - regret) / gap,
        };
        share = T.Min(T.Max(share, 0), 1);
        if (rule.Guard > 0)
            share = T.MultiplyAdd(rule.Guard, trailerChance, (1 - rule.Guard) * share);

        T mixed = T.MultiplyAdd(share, gap, regret);
        T cost = power == 2 ? mixed * mixed : PowerShares.Raise(mixed, power);
        T leaderFlow = (1 - share) * rate.First, trailerFlow = share * rate.Second;
        T wait = 1 / (leaderFlow + trailerFlow + Tiny);
        T overLeader = T.MultiplyAdd(trailerFlow, extraFuture, cost) * wait;
        T overTrailer = T.MultiplyAdd(leaderFlow, -extraFuture, cost) * wait;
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

    /// <summary>
    /// With the leader's regret r, the gap g, rates a and b, and the trailer's extra future f, a share q has the
    /// value ((r + q·g)² + q·b·f) / (a + q·(b − a)) above the leader's future. That stops falling where
    /// (b − a)·(g·q)² + 2·g·a·(g·q) = (b − a)·r² − a·(b·f + 2·g·r), solved here without cancellation.
    /// </summary>
    [MethodImpl(Lanes.Inline)]
    private T OptimalShare(T leaderRate, T trailerRate, T extraFuture)
    {
        T quadratic = trailerRate - leaderRate, halfLinear = gap * leaderRate;
        T constant = quadratic * regret * regret - leaderRate * (trailerRate * extraFuture + 2 * gap * regret);
        T root = T.Sqrt(T.Max(T.MultiplyAdd(quadratic, constant, halfLinear * halfLinear), 0));
        return constant / T.MultiplyAdd(gap, halfLinear + root, Tiny);
    }

    [MethodImpl(Lanes.Inline)]
    private T InformedShare()
    {
        T extra = T.Max(trailerInformation - leaderInformation, trailerInformation * 1e-20 + Tiny);
        return regret / gap - 2 * leaderInformation / extra;
    }
}

/// <summary>The ladder's Bellman equation at a single belief.</summary>
internal static class KnownRival
{
    /// <summary>The benefit of pulling arm 1 at a stage, if arm 2 were known and had these regrets.</summary>
    [MethodImpl(Lanes.Hot)]
    public static double BenefitAgainstKnown(this in PairPosterior pair, StageRule[] rules, int stage)
    {
        var bellman = new LadderBellmanStep<Lanes128>(
            new(pair.Regret1, pair.Regret2), new(pair.Chance1, pair.Chance2), new(1, 0));
        Pair<Lanes128> benefits = default;
        int origin = stage;
        while (rules[origin].Kind == StageKind.Improvement)
            origin--;
        for (int step = origin; step <= stage; step++)
            bellman.Step(rules[step], new(1, 0), default, ref benefits);
        return benefits.First[0];
    }
}
