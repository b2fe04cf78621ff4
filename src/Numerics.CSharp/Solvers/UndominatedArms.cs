using R2Bandit.Beliefs;
using R2Bandit.Methods;

namespace R2Bandit.Solvers;

/// <summary>
/// The arms that R2, Thompson Sampling, IDS and their improvements can pull: all but the known arms that another
/// known arm matches or beats. Leaving those out can make a two-armed problem of a larger one.
/// </summary>
internal sealed class UndominatedArms
{
    private readonly Belief[] all;
    private readonly int[] kept;

    public UndominatedArms(Belief[] arms)
    {
        all = arms;
        double best = ArmSet.CountUnknown(arms).BestKnown;
        int bestKnown = Array.FindIndex(arms, arm => arm.IsKnown && arm.Mean == best);
        bool Contends(int arm) => arms.Length == 2 || !arms[arm].IsKnown || arm == bestKnown;
        kept = [.. Enumerable.Range(0, arms.Length).Where(Contends)];
        Arms = Array.ConvertAll(kept, arm => arms[arm]);
    }

    public Belief[] Arms { get; }

    /// <summary>The answer for all the arms, from that for the undominated ones.</summary>
    public PolicyValue Widen(PolicyValue value)
    {
        if (kept.Length == all.Length)
            return value;
        double[] allocation = new double[all.Length];
        int known = Array.FindIndex(Arms, arm => arm.IsKnown);
        Ties.ShareAmongBestKnown(all, value.Allocation[known], allocation);
        for (int index = 0; index < kept.Length; index++)
            allocation[kept[index]] += index == known ? 0 : value.Allocation[index];
        return value with { Allocation = allocation, Regularizer = null };
    }
}
