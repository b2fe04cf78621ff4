using R2Bandit.Beliefs;

namespace R2Bandit;

/// <summary>A policy that is ready to be asked at its prior and at later beliefs, from any number of threads.</summary>
public sealed class SolvedPolicy : IAllocator
{
    internal SolvedPolicy(IAllocator allocator, string method, int? truncation = null) =>
        (Allocator, Method, Truncation) = (allocator, method, truncation);

    /// <summary>How the allocations are computed.</summary>
    public string Method { get; }

    /// <summary>The truncation of the lattice behind the policy, if there is one.</summary>
    public int? Truncation { get; }

    internal IAllocator Allocator { get; }

    /// <inheritdoc/>
    public void Allocate(ReadOnlySpan<Belief> arms, Span<double> allocation)
    {
        if (allocation.Length != arms.Length)
            throw BanditInputException.Because($"{arms.Length} arms need as many shares, not {allocation.Length}.");
        if (arms.IsEmpty)
            throw new BanditInputException("A policy cannot be asked at no arms.");
        ArmSet.RequireOneFamily(arms);
        Allocator.Allocate(arms, allocation);
    }

    /// <summary>Draws the arm to pull at these beliefs.</summary>
    /// <exception cref="BanditInputException">The policy was not solved for such arms.</exception>
    public int Choose(ReadOnlySpan<Belief> arms, Random random)
    {
        var allocation = arms.Length <= Limits.Arms ? stackalloc double[arms.Length] : new double[arms.Length];
        Allocate(arms, allocation);
        return Allocations.Draw(allocation, random);
    }
}
