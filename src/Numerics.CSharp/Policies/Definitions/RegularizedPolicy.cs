using R2Bandit.Beliefs;

namespace R2Bandit.Policies;

/// <summary>The two-armed online form with a user's regularizer.</summary>
internal sealed class RegularizedPolicy(string expression)
    : PolicyDefinition($"nu:{PolicySyntax.Enclosed(expression)}", PolicyTraits.None)
{
    private readonly Formula<TwoArmQuantities> formula = new("nu", expression);

    public static PolicyForm Form => new("nu:EXPR", text => new RegularizedPolicy(text));

    public override object Meaning => formula.Meaning;

    public override PosteriorDetail Reads(int arms) =>
        formula.Reads == PosteriorDetail.Overlaps ? formula.Reads : PosteriorDetail.Chances;

    public override PolicyRule NewRule(int arms) => arms == 2
        ? Allocate
        : throw BanditInputException.Because(
            $"'{Name}' is defined for two arms, not {arms}. For more arms use ts, ids or r2.");

    public override double? Regularizer(JointBelief belief, double regret) =>
        formula.Evaluate(new TwoArmQuantities(belief)) is var nu && double.IsFinite(nu) ? nu : null;

    /// <summary>Minimises (E max − x)² + ν·x over the expected reward x. Equal means are split evenly.</summary>
    [MethodImpl(Lanes.Hot)]
    protected override void Allocate(Situation now, Span<double> shares)
    {
        var quantities = new TwoArmQuantities(now.Belief);
        if (quantities.MeansAreTied)
        {
            shares[0] = shares[1] = 0.5;
            return;
        }

        // The best regret is ν/2, so clipping ν far outside the arms' regrets changes nothing, and tames ±∞.
        var (first, second) = (quantities.Regret1, quantities.Regret2);
        double nu = double.ClampNative(formula.Number(quantities), 0, 4 * (first + second));
        double least = double.MinNative(first, second);
        Minimizer.Penalized([first, second], [nu * (first - least), nu * (second - least)], 2, shares);
    }
}
