namespace R2Bandit.Policies;

/// <summary>A caller's allocator, held to its promise: a wrong answer is an error that names the belief.</summary>
internal sealed class CheckedAllocator(string name, IAllocator inner) : IAllocator
{
    public IAllocator Inner => inner;

    public void Allocate(ReadOnlySpan<Belief> arms, Span<double> allocation)
    {
        allocation.Clear();
        inner.Allocate(arms, allocation);
        if (Allocations.IsValid(allocation))
            return;
        string shares = Allocations.Listed(allocation);
        throw new BanditInputException(
            $"Policy '{name}' gave the shares {shares} at the belief {string.Join(' ', arms.ToArray())}. "
            + "Shares must be at least 0 and sum to 1.");
    }
}
