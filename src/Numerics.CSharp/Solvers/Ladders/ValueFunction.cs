using System.Runtime.CompilerServices;

namespace R2Bandit.Ladders;

/// <summary>
/// A policy's value and benefits at any belief of two unknown arms. As an allocator it is the policy that weighs
/// those benefits against regret: R2 for R2's values, and P+1 for P's. It never allocates memory.
/// </summary>
internal abstract class ValueFunction(BeliefKind family) : IAllocator
{
    /// <summary>Identical arms have equal benefits, whatever the grids say.</summary>
    public static Reading EvenForTwins(Reading reading, in Belief first, in Belief second) =>
        first.Mean == second.Mean && first.Variance == second.Variance && first.Count == second.Count
            ? reading with { Benefit2 = reading.Benefit1 }
            : reading;

    public Reading At(in Belief first, in Belief second)
    {
        var duel = Compare(first, second);
        return duel.Stake * PerStake(first, second, duel);
    }

    [MethodImpl(Lanes.Hot)]
    public void Allocate(ReadOnlySpan<Belief> arms, Span<double> allocation)
    {
        if (arms.Length != 2 || arms[0].Kind != family || arms[1].Kind != family)
            throw new BanditInputException($"This policy must be asked at two {family} arms, as it was solved.");
        var duel = Compare(arms[0], arms[1]);
        var reading = EvenForTwins(duel.Stake * PerStake(arms[0], arms[1], duel), arms[0], arms[1]);
        Minimiser.Penalised([duel.Regret1, duel.Regret2], [reading.Benefit1, reading.Benefit2], 2, allocation);
    }

    /// <summary>1 up to a size and 0 from twice that, so that a table hands over to the limit without a jump.</summary>
    protected static double Fade(double size, double from) => Math.Clamp(2 - size / from, 0, 1);

    protected abstract Duel Compare(in Belief first, in Belief second);

    protected abstract Reading PerStake(in Belief first, in Belief second, in Duel duel);
}
