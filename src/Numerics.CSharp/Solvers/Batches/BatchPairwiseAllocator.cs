using R2Bandit.Methods.Pairwise;

namespace R2Bandit.Solvers;

/// <summary>R2 for a batch of any arms: the plan of <see cref="BatchIdsAllocator"/>, with benefits as gains.</summary>
internal sealed class BatchPairwiseAllocator(PairwisePolicy single, int batch) : IAllocator
{
    private readonly BatchIdsAllocator planner = new(batch);

    public void Allocate(ReadOnlySpan<Belief> arms, Span<double> allocation)
    {
        var (summary, benefits) = (single.Summarize(arms), new double[arms.Length]);
        single.WriteBenefits(arms, summary, benefits);
        planner.Allocate(arms, summary.Regrets, benefits, allocation);
    }
}
