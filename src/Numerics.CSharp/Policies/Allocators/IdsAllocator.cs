using R2Bandit.Beliefs;

namespace R2Bandit.Policies;

/// <summary>Information-directed sampling: the least squared regret for each unit of information.</summary>
internal sealed class IdsAllocator : IReadsPosterior
{
    public void Allocate(ReadOnlySpan<Belief> arms, Span<double> allocation)
    {
        if (arms.Length == 2)
        {
            Span<double> regrets = stackalloc double[2];
            Posterior.Write(arms, allocation, regrets, []);
            AllocatePair(arms, regrets, allocation);
        }
        else
        {
            NewRule(arms.Length)(arms, Posterior.Summarize(arms), allocation);
        }
    }

    public PosteriorRule NewRule(int count) => count == 2
        ? (arms, summary, shares) => AllocatePair(arms, summary.Regrets, shares)
        : (_, summary, shares) => Minimizer.Ratio(summary.Regrets, summary.InformationValues, 2, shares);

    public static void AllocatePair(ReadOnlySpan<Belief> arms, ReadOnlySpan<double> regrets, Span<double> allocation)
    {
        var (first, second) = PairInformation(arms[0], arms[1]);
        Minimizer.Ratio(regrets, [first, second], 2, allocation);
    }

    /// <summary>ν: the trailer's extra information for each unit of gap, times the least information ratio.</summary>
    public static double Regularizer(in Belief one, in Belief other, ReadOnlySpan<double> regrets, double gap)
    {
        var (first, second) = PairInformation(one, other);
        double tension = Ties.Difference(second, first) / gap;
        return tension > 0 ? tension * Minimizer.Ratio(regrets, [first, second], 2, stackalloc double[2]) : 0;
    }

    /// <summary>
    /// Two arms' information is in the ratio of their squared Stein factors. The mix and ν need only that ratio,
    /// which is still there when the information itself has underflowed.
    /// </summary>
    [MethodImpl(Lanes.Inline)]
    private static (double First, double Second) PairInformation(in Belief one, in Belief other)
    {
        var (first, second) = (Family.SteinFactor(one), Family.SteinFactor(other));
        double larger = Math.Max(Math.Max(first, second), double.Epsilon);
        return (first / larger * (first / larger), second / larger * (second / larger));
    }
}
