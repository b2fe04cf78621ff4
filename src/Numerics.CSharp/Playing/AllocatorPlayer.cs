namespace R2Bandit.Playing;

/// <summary>Asks an allocator at every belief.</summary>
internal class AllocatorPlayer(Belief[] prior, IAllocator allocator) : Player(prior)
{
    protected override void Allocate(Span<double> shares) => allocator.Allocate(Beliefs, shares);
}
