using R2Bandit.Beliefs;

namespace R2Bandit.Policies;

/// <summary>Information-directed sampling: the least squared regret for each unit of information.</summary>
internal sealed class IdsPolicy() : PolicyDefinition("ids", PolicyTraits.FiniteValue)
{
    public static PolicyForm Form => PolicyForm.Of(new IdsPolicy());

    public override StageKind? Stage => StageKind.Ids;

    /// <summary>The shares of two arms, whose information is needed only up to a common factor.</summary>
    [MethodImpl(Lanes.Inline)]
    public static void AllocatePair(
        (double First, double Second) information, ReadOnlySpan<double> regrets, Span<double> shares) =>
        Minimizer.Ratio(regrets, [information.First, information.Second], 2, shares);

    /// <summary>ν: the trailer's extra information for each unit of gap, times the least information ratio.</summary>
    public static double Regularizer(
        (double First, double Second) information, ReadOnlySpan<double> regrets, double gap)
    {
        var (first, second) = information;
        double tension = Ties.Difference(second, first) / gap;
        return tension > 0 ? tension * Minimizer.Ratio(regrets, [first, second], 2, stackalloc double[2]) : 0;
    }

    public override PosteriorDetail Reads(int arms) => arms == 2 ? PosteriorDetail.Regrets : PosteriorDetail.Overlaps;

    public override double? Regularizer(JointBelief belief, double regret)
    {
        var arms = belief.Arms;
        return Ties.Tied(arms[0].Mean, arms[1].Mean)
            ? null
            : Regularizer(belief.PairInformation(), belief.Summarize().Regrets, ArmOrder.Gap(arms[0], arms[1]));
    }

    protected override void Allocate(Situation now, Span<double> shares)
    {
        var summary = now.Belief.Summarize(Reads(shares.Length));
        if (shares.Length == 2)
            AllocatePair(now.Belief.PairInformation(), summary.Regrets, shares);
        else
            Minimizer.Ratio(summary.Regrets, summary.InformationValues, 2, shares);
    }
}
