using R2Bandit.Beliefs;
using R2Bandit.Methods;

namespace R2Bandit.Solvers;

/// <summary>
/// The arms that matter to R2, Thompson Sampling, IDS and their improvements. Leaving the others out can make a
/// two-armed problem of a larger one.
/// </summary>
internal sealed class ArmsInContention
{
    // Tuned; the coverage study in bench/ guards them. The others may hold this part of the two best arms' value, and
    // are taken to add so many times their part to the value.
    private const double MostLeftOut = 1e-3, ValueByPart = 5;

    private readonly Belief[] all;
    private readonly int[] kept;
    private readonly double? leftOut;

    /// <summary>
    /// Leaves out the known arms that another known arm matches or beats. If that leaves more than two, and they may be
    /// approximated, it leaves out all but two when the others are too far behind to matter.
    /// </summary>
    public ArmsInContention(Belief[] arms, bool approximates)
    {
        all = arms;
        double best = ArmSet.CountUnknown(arms).BestKnown;
        int bestKnown = Array.FindIndex(arms, arm => arm.IsKnown && arm.Mean == best);
        bool Contends(int arm) => arms.Length == 2 || !arms[arm].IsKnown || arm == bestKnown;
        kept = [.. Enumerable.Range(0, arms.Length).Where(Contends)];
        if (approximates && kept.Length > 2)
        {
            int leader = kept.MaxBy(arm => arms[arm].Mean);
            var rivals = kept.Where(arm => arm != leader)
                .Select(arm => (Arm: arm, Value: RoughValue(arms[leader], arms[arm])))
                .OrderByDescending(rival => rival.Value).ToArray();
            double rest = rivals.Skip(1).Sum(rival => rival.Value);
            double part = rest == 0 ? 0 : rest / rivals[0].Value;
            if (part <= MostLeftOut)
                (kept, leftOut) = ([.. new[] { leader, rivals[0].Arm }.Order()], part);
        }

        Arms = Array.ConvertAll(kept, arm => arms[arm]);
    }

    public Belief[] Arms { get; }

    /// <summary>The answer for all the arms, from that for the ones in contention.</summary>
    public PolicyValue Widen(PolicyValue value)
    {
        if (kept.Length == all.Length)
            return value;
        double[] allocation = new double[all.Length];
        int known = Array.FindIndex(Arms, arm => arm.IsKnown);
        Ties.ShareAmongBestKnown(all, known < 0 ? 0 : value.Allocation[known], allocation);
        for (int index = 0; index < kept.Length; index++)
            allocation[kept[index]] += index == known ? 0 : value.Allocation[index];
        return value with
        {
            Method = leftOut is null ? value.Method : $"approximate: {value.Method} on the two arms in contention",
            Allocation = allocation,
            Outcome = value.Outcome.Widened(ValueByPart * (leftOut ?? 0)),
            Regularizer = null,
        };
    }

    /// <summary>About the value of two arms alone: the rewards' variance, times how near they are to a tie.</summary>
    private static double RoughValue(Belief leader, Belief rival)
    {
        var pair = Posterior.Summarize([leader, rival]);
        double regret = pair.Chances[0] * pair.Regrets[0] + pair.Chances[1] * pair.Regrets[1];
        double count = Math.Min(leader.Count, rival.Count);
        double noisiest = Math.Max(leader.NoiseVariance, rival.NoiseVariance);
        double variance = leader.Variance + rival.Variance;
        return regret / Math.Sqrt(variance) * Math.Max(noisiest, variance * (count + 1));
    }
}
