namespace R2Bandit;

/// <summary>Information-directed sampling: the least squared regret for each unit of information.</summary>
internal sealed class IdsAllocator : IAllocator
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
            var summary = Posterior.Summarize(arms);
            Minimiser.Ratio(summary.Regrets, summary.Gains, 2, allocation);
        }
    }

    /// <summary>
    /// Two arms' information is in the ratio of their squared Stein factors. The mix needs only that ratio, which is
    /// still there when the information itself has underflowed.
    /// </summary>
    public static void AllocatePair(ReadOnlySpan<Belief> arms, ReadOnlySpan<double> regrets, Span<double> allocation)
    {
        var (first, second) = (Bump.SteinFactor(arms[0]), Bump.SteinFactor(arms[1]));
        double larger = Math.Max(Math.Max(first, second), double.Epsilon);
        (first, second) = (first / larger, second / larger);
        Minimiser.Ratio(regrets, [first * first, second * second], 2, allocation);
    }
}
