using R2Bandit.Beliefs;

namespace R2Bandit.Policies;

/// <summary>The two-armed online form with a user's regularizer.</summary>
internal sealed class RegularizedPolicy(string expression)
    : PolicyDefinition($"nu:{PolicySyntax.Enclosed(expression)}", PolicyTraits.None)
{
    private readonly Regularizer formula = Policies.Regularizer.Parse(expression);

    public static PolicyForm Form => new("nu:EXPR", text => new RegularizedPolicy(text));

    public override object Meaning => formula.Meaning;

    public override PosteriorDetail Reads(int arms) => PosteriorDetail.Chances;

    public override PolicyRule NewRule(int arms)
    {
        formula.RequireTwo(arms);
        return (now, shares) => formula.Allocate(new TwoArmQuantities(now.Belief), shares);
    }

    public override double? Regularizer(JointBelief belief, double regret) =>
        formula.Evaluate(new TwoArmQuantities(belief)) is var nu && double.IsFinite(nu) ? nu : null;
}
