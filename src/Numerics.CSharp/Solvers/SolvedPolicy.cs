using R2Bandit.Beliefs;
using R2Bandit.Lattice;
using R2Bandit.Policies;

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

    /// <summary>Where the run started.</summary>
    internal JointBelief? Prior { get; init; }

    /// <summary>Whether it is a rule, which may read the round, and not a table of beliefs.</summary>
    internal bool ReadsSituation { get; init; }

    /// <summary>The horizon, for a policy that reads it.</summary>
    internal int? Horizon { get; init; }

    /// <inheritdoc/>
    public void Allocate(ReadOnlySpan<Belief> arms, Span<double> allocation) => Allocate(arms, allocation, null);

    /// <summary>The shares at a later belief of the joint prior that it was solved for.</summary>
    /// <exception cref="BanditInputException">The belief does not follow from that prior.</exception>
    public double[] AllocateAt(JointPrior posterior, Random? random = null)
    {
        ArgumentNullException.ThrowIfNull(posterior);
        double[] allocation = new double[posterior.Count];
        if (posterior.Joint is IndependentBeliefs)
            Allocate(posterior.Joint.Arms, allocation, random);
        else if (posterior.Joint is DependentBelief later && later.Model == (Prior as DependentBelief)?.Model)
            Ask(later.Copy(), allocation, random);
        else
            throw new BanditInputException("This policy was solved for another prior. Ask it at what Observe returns.");
        return allocation;
    }

    /// <summary>Draws the arm to pull at these beliefs.</summary>
    /// <exception cref="BanditInputException">The policy was not solved for such arms.</exception>
    public int Choose(ReadOnlySpan<Belief> arms, Random random)
    {
        var allocation = arms.Length <= Limits.Arms ? stackalloc double[arms.Length] : new double[arms.Length];
        Allocate(arms, allocation, random);
        return Allocations.Draw(allocation, random);
    }

    private void Allocate(ReadOnlySpan<Belief> arms, Span<double> allocation, Random? random)
    {
        if (allocation.Length != arms.Length)
            throw BanditInputException.Because($"{arms.Length} arms need as many shares, not {allocation.Length}.");
        if (arms.IsEmpty)
            throw new BanditInputException("A policy cannot be asked at no arms.");
        ArmSet.RequireOneFamily(arms);
        if (Prior is DependentBelief)
        {
            throw new BanditInputException(
                $"This policy was solved for a joint prior. Ask it with {nameof(AllocateAt)}.");
        }
        if (!ReadsSituation)
            Allocator.Allocate(arms, allocation);
        else
            Ask(new IndependentBeliefs([.. arms]), allocation, random);
    }

    /// <summary>The rounds played are counted from the beliefs.</summary>
    private void Ask(JointBelief belief, Span<double> allocation, Random? random)
    {
        long played = 0;
        for (int arm = 0; arm < Math.Min(belief.ArmCount, Prior!.ArmCount); arm++)
            played += ArmSet.PullsSince(Prior.Arms[arm], belief.Arms[arm]);
        if (Horizon is { } horizon)
            LatticeAddress.RequireRoundsLeft(played, horizon);
        var now =
            new Situation(belief) { Played = played, Rounds = Horizon, Source = random is null ? null : () => random };
        IRuleSource.RuleOf(Allocator, belief.ArmCount)(now, allocation);
    }
}
