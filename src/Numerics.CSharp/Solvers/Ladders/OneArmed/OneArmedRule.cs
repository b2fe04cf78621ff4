using System.Runtime.CompilerServices;

namespace R2Bandit.Ladders;

/// <summary>
/// One unknown arm against a known one. Only the unknown arm has a benefit, and it is r(q)^power / q for the share q
/// that the arm gets. So every stage is a closed form in the present belief. As an allocator it is the last stage.
/// </summary>
internal sealed class OneArmedRule(Stages stages, double power) : IAllocator
{
    public int Count => stages.Count;

    /// <summary>Writes each stage's benefit, given the unknown arm's tails at the known mean.</summary>
    public void Benefits(in Tails tails, Span<double> benefits) => Play(tails, benefits, stackalloc double[2]);

    public void Allocate(ReadOnlySpan<Belief> arms, Span<double> allocation)
    {
        if (arms.Length != 2 || arms[0].IsKnown == arms[1].IsKnown)
            throw new BanditInputException("This policy must be asked at one unknown and one known arm.");
        int unknown = arms[0].IsKnown ? 1 : 0;
        Span<double> shares = stackalloc double[2];
        Play(Tails.Of(arms[unknown], arms[1 - unknown].Mean), stackalloc double[Count], shares);
        (allocation[unknown], allocation[1 - unknown]) = (shares[0], shares[1]);
    }

    [MethodImpl(Lanes.Hot)]
    private void Play(in Tails tails, Span<double> benefits, Span<double> shares)
    {
        ReadOnlySpan<double> regrets = [tails.Shortfall, tails.Excess];
        for (int stage = 0; stage < benefits.Length; stage++)
        {
            var kind = stages.Kinds[stage];
            if (kind == StageKind.Thompson)
                (shares[0], shares[1]) = (tails.Above, tails.Below);
            else if (kind == StageKind.Improvement)
                Minimiser.Penalised(regrets, [benefits[stage - 1], 0], power, shares);
            else
                Minimiser.Ratio(regrets, [1, 0], kind == StageKind.R2 ? power : 2, shares);

            // A share is 0 only where the known arm's regret has underflowed too.
            double regret = shares[0] * regrets[0] + shares[1] * regrets[1];
            benefits[stage] = shares[0] > 0 ? regret / shares[0] * Minimiser.Raise(regret, power - 1) : 0;
        }
    }
}
