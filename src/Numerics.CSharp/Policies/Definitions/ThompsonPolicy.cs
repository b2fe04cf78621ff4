using R2Bandit.Beliefs;

namespace R2Bandit.Policies;

/// <summary>Thompson Sampling: each arm is pulled with the probability that it is the best.</summary>
internal sealed class ThompsonPolicy() : PolicyDefinition("ts", PolicyTraits.FiniteValue)
{
    public static PolicyForm Form => PolicyForm.Of(new ThompsonPolicy());

    public override StageKind? Stage => StageKind.Thompson;

    public override PosteriorDetail Reads(int arms) => PosteriorDetail.Chances;

    public override double? Regularizer(JointBelief belief, double regret) => 2 * regret;

    protected override void Allocate(Situation now, Span<double> shares) =>
        now.Belief.Summarize(PosteriorDetail.Chances).Chances.CopyTo(shares);
}
