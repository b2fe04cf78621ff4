using R2Bandit.Beliefs;

namespace R2Bandit.Policies;

/// <summary>IDS whose information is the mutual information of a pull's reward and the best arm.</summary>
internal sealed class MutualIdsPolicy() : InformationDirectedPolicy("ids:mutual", null, PolicyTraits.ReadsPosterior)
{
    public static PolicyForm Form => new(
        "ids:mutual", text => text.Equals("mutual", StringComparison.OrdinalIgnoreCase) ? new MutualIdsPolicy() : null);

    /// <summary>Other rewards' information is a small difference of posteriors.</summary>
    public override bool NeedsExactPosterior(JointBelief prior) => !MutualInformation.FollowsFromCovariances(prior);

    protected override void WriteInformation(Situation now, Span<double> gains)
    {
        if (now.Belief.Draws > 0)
        {
            throw new BanditInputException(
                $"'{Name}' is out of reach for more than two jointly Gaussian arms: their P(best) is sampled, and the "
                + "sampling error would pass for information. Use ids, or ids:EXPR.");
        }

        MutualInformation.Write(now.Belief, gains);
    }
}
