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
            played += PullsSince(prior[arm], arms[arm]);
        if (played >= horizon)
            throw BanditInputException.Because($"The horizon is {horizon} rounds, and {played} are played.");
        if (batch > 1)
        {
            BatchFilling.Allocate(arms, batch, horizon - (int)played, allocation);
            return;
        }

        Span<double> ceilings = stackalloc double[arms.Length];
        ceilings.Fill(double.PositiveInfinity);
        Index.Allocate(arms, horizon - (int)played, ceilings, allocation);
    }

    /// <summary>A belief that was made anew from its parameters has no record of pulls, but its count has grown.</summary>
    private static long PullsSince(in Belief prior, in Belief later) =>
        later.Pulls > prior.Pulls ? later.Pulls - prior.Pulls
        : later.IsKnown || !(later.Count > prior.Count) ? 0
        : (long)Math.Min(Math.Round(later.Count - prior.Count), int.MaxValue);
}
