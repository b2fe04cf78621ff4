using R2Bandit.Beliefs;
using R2Bandit.Lattice;

namespace R2Bandit.Methods.Pairwise;

/// <summary>A lattice's policy for the beliefs that it holds, and the pairwise one for those beyond it.</summary>
internal sealed class PastLattice(
    IAllocator lattice, Belief[] prior, int truncation, int rounds, Lazy<IAllocator> later) : IAllocator
{
    public void Allocate(ReadOnlySpan<Belief> arms, Span<double> allocation) =>
        (Holds(arms) ? lattice : later.Value).Allocate(arms, allocation);

    private bool Holds(ReadOnlySpan<Belief> arms)
    {
        ArmSet.RequireCount(arms.Length, prior.Length);
        double played = 0;
        for (int arm = 0; arm < arms.Length; arm++)
        {
            double pulls = prior[arm].IsKnown ? 0 : Math.Round(arms[arm].Count - prior[arm].Count);
            if (pulls > ArmAxis.DepthOf(prior[arm], truncation))
                return false;
            played += pulls;
        }

        return played < rounds;
    }
}
