using R2Bandit.Beliefs;

namespace R2Bandit.Policies;

/// <summary>Pulls the arm with the highest posterior mean. Ties are split evenly.</summary>
internal sealed class GreedyPolicy() : PolicyDefinition("greedy", PolicyTraits.None)
{
    public static PolicyForm Form => PolicyForm.Of(new GreedyPolicy());

    public override bool CostsAtMostThompson => true;

    public static void Write(ReadOnlySpan<Belief> arms, Span<double> shares)
    {
        for (int arm = 0; arm < arms.Length; arm++)
            shares[arm] = arms[arm].Mean;
        Minimizer.Highest(shares, shares);
    }

    public override double? Regularizer(JointBelief belief, double regret) => 0;

    protected override void Allocate(Situation now, Span<double> shares) => Write(now.Arms, shares);
}
