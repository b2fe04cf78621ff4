using R2Bandit.Beliefs;

namespace R2Bandit.Policies;

/// <summary>A policy for a known horizon and any arms, by single pulls or in batches.</summary>
/// <remarks>
/// Equation: pull the arm with the highest index, the greatest E Σ θ / E τ over stopping times τ within the rounds
/// left. A batch is filled to an even level of the index, in <see cref="BatchFilling"/>.
/// State: the present beliefs, and the rounds left, which are counted from the prior.
/// Guarantee: none. An exact index is optimal for one unknown arm; the horizon study in bench/ measures the rest.
/// Spec: NearOptimal.
/// </remarks>
internal sealed class NearOptimalAllocator(Belief[] prior, int horizon, int batch) : IAllocator
{
    public HorizonIndex Index { get; } = new();

    public void Allocate(ReadOnlySpan<Belief> arms, Span<double> allocation)
    {
        ArmSet.RequireCount(arms.Length, prior.Length);
        long played = 0;
        for (int arm = 0; arm < arms.Length; arm++)
            played += ArmSet.PullsSince(prior[arm], arms[arm]);
        if (played >= horizon)
            throw BanditInputException.Because($"The horizon is {horizon} rounds, and {played} are played.");
        int rounds = horizon - (int)played;
        if (batch > 1)
        {
            BatchFilling.Allocate(arms, batch, rounds, allocation);
            return;
        }

        // The leader's index is often not needed, and in a lattice it is the one that has not been seen before.
        int leader = 0;
        for (int arm = 1; arm < arms.Length; arm++)
            leader = arms[arm].Mean > arms[leader].Mean ? arm : leader;
        Span<double> ceilings = stackalloc double[arms.Length];
        for (int arm = 0; arm < arms.Length; arm++)
            ceilings[arm] = arm == leader ? double.PositiveInfinity : Index.Of(arms[arm], rounds);
        Index.Allocate(arms, rounds, ceilings, allocation);
    }
}
