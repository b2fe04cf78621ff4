namespace R2Bandit;

/// <summary>A policy that is ready to play: it turns beliefs into the probability of pulling each arm.</summary>
/// <remarks>It is called from many threads at once, and its answer must depend on the beliefs alone.</remarks>
public interface IAllocator
{
    /// <summary>Writes one probability for each arm. They are at least 0 and sum to 1.</summary>
    void Allocate(ReadOnlySpan<Belief> arms, Span<double> allocation);
}
