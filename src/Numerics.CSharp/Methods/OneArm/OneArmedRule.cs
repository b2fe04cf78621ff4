using R2Bandit.Beliefs;
using R2Bandit.Mathematics;
using R2Bandit.Policies;

namespace R2Bandit.Methods.OneArm;

/// <summary>
/// One unknown arm against known ones. Only the unknown arm has a benefit, and it is r(q)^power / q for the share q
/// that the arm gets. So every stage is a closed form in the present belief. As an allocator it is the last stage.
/// </summary>
internal sealed class OneArmedRule(Stages stages) : IAllocator
{
    public int Count => stages.Count;

    /// <summary>Writes each stage's benefit, given the unknown arm's tails at the known mean.</summary>
    public void Benefits(in Tails tails, Span<double> benefits) => Play(tails, benefits, stackalloc double[2]);

    public void Allocate(ReadOnlySpan<Belief> arms, Span<double> allocation)
    {
        var (unknowns, unknown, bestKnown) = ArmSet.CountUnknown(arms);
        if (unknowns > 1 || unknowns == arms.Length)
            throw new BanditInputException("This policy was solved for one unknown arm among known ones.");
        Span<double> shares = [0, 1];
        if (unknowns == 1)
            Play(arms[unknown].TailsAt(bestKnown), stackalloc double[Count], shares);
        Ties.ShareAmongBestKnown(arms, shares[1], allocation);
        if (unknowns == 1)
            allocation[unknown] = shares[0];
    }

    [MethodImpl(Lanes.Hot)]
    private void Play(in Tails tails, Span<double> benefits, Span<double> shares)
    {
        ReadOnlySpan<double> regrets = [tails.Shortfall, tails.Excess];
        for (int stage = 0; stage < benefits.Length; stage++)
        {
            var (kind, guard, power) = stages.Rules[stage];
            if (kind == StageKind.Thompson)
                (shares[0], shares[1]) = (tails.Above, tails.Below);
            else if (kind == StageKind.Improvement)
                Minimizer.Penalized(regrets, [benefits[stage - 1], 0], power, shares);
            else
                Minimizer.Ratio(regrets, [1, 0], kind == StageKind.R2 ? power : 2, shares);
            if (guard > 0)
                GuardedAllocator.Mix(guard, [tails.Above, tails.Below], shares);

            // A share is 0 only where the known arm's regret has underflowed too.
            double regret = shares[0] * regrets[0] + shares[1] * regrets[1];
            benefits[stage] = shares[0] > 0 ? regret / shares[0] * Minimizer.Raise(regret, power - 1) : 0;
        }
    }
}
